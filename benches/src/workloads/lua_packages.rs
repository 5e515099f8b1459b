//! Real Lua, from the Debian packages that `.ci/luacheck` installs.

use std::fs;
use std::path::Path;
use std::process::Command;

use rag_lua::ast::StatementLike;
use tempfile::TempDir;

const PACKAGES: [&str; 5] = ["lua-penlight", "luarocks", "lua-check", "lua-ldoc", "lua-busted"];

/// Why this machine has no such texts.
pub fn absence() -> Option<String> {
    paths().is_none().then(|| format!("it needs Debian's {}", PACKAGES.join(", ")))
}

/// The text of each file, without the comments that instruct luacheck.
pub fn texts() -> Vec<String> {
    let read = |path| rag_lua::decode(&fs::read(path).expect("a package's file can be read"));
    let paths = paths().expect("the packages are installed");
    paths.into_iter().map(|path| read(path).replace("luacheck:", "luacheck;")).collect()
}

/// A folder with those texts.
pub fn folder() -> TempDir {
    let folder = TempDir::new().expect("a temporary folder can be made");
    for (number, text) in texts().into_iter().enumerate() {
        fs::write(folder.path().join(format!("{number}.lua")), text).expect("it can be written");
    }
    folder
}

/// The first modules as one file of at least this many lines, each without its last `return`.
pub fn joined(lines: usize) -> String {
    let mut parser = rag_lua::parser();
    let mut all = String::new();
    for text in texts() {
        if all.lines().count() >= lines {
            break;
        }
        all += match parser.parse(&text).items.last() {
            Some(StatementLike::ReturnStatement(last)) => &text[..last.span.start],
            _ => &text,
        };
        all += "\n";
    }
    all
}

/// The packages link each file into the folders of several versions of Lua.
fn paths() -> Option<Vec<String>> {
    let listing = Command::new("dpkg").arg("-L").args(PACKAGES).output().ok()?;
    let is_own = |path: &&str| path.ends_with(".lua") && !Path::new(path).is_symlink();
    let lines = String::from_utf8(listing.stdout).ok().filter(|_| listing.status.success())?;
    let files = lines.lines().filter(is_own).filter(|path| Path::new(path).is_file());
    Some(files.map(String::from).collect())
}
