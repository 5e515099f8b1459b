//! Where the folder of an import path is. All that this reads from the disk is an input of the
//! tree.

use std::env;
use std::path::{Path, PathBuf};

use rag_core::{Handle, Input, Options, input};
use rag_lsp::inputs::{Folders, Listing, Text};

/// Where Go is installed, and where it keeps other people's code.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Toolchain {
    pub goroot: Option<PathBuf>,
    pub gopath: Vec<PathBuf>,
    pub module_cache: Option<PathBuf>,
}

#[derive(PartialEq, Eq, Hash)]
struct Installation;

impl Input for Installation {
    type Value = Toolchain;
}

impl Toolchain {
    /// From `GOROOT`, `GOPATH` and `GOMODCACHE`, with Go's defaults. Without `GOROOT`, it is the
    /// installation that the `go` in `PATH` belongs to.
    pub fn from_environment() -> Toolchain {
        let variable = |name| env::var_os(name).filter(|value| !value.is_empty());
        let list = |name| Some(Vec::from_iter(env::split_paths(&variable(name)?)));
        let beside = |folder: &PathBuf| {
            let command = folder.join("go").canonicalize().ok()?;
            let candidates =
                command.ancestors().take(3).flat_map(|it| [it.to_owned(), it.join("go")]);
            candidates.into_iter().find(|root| root.join("src/runtime").is_dir())
        };
        let goroot =
            variable("GOROOT").map(PathBuf::from).or_else(|| list("PATH")?.iter().find_map(beside));
        let gopath = list("GOPATH")
            .unwrap_or_else(|| Vec::from_iter(env::home_dir().map(|it| it.join("go"))));
        let module_cache = variable("GOMODCACHE")
            .map(PathBuf::from)
            .or_else(|| Some(gopath.first()?.join("pkg/mod")));
        Toolchain { goroot, gopath, module_cache }
    }

    /// Adds the loader that gives this toolchain to a tree.
    pub fn into_options(self, options: Options) -> Options {
        options.loader(move |Installation| self.clone())
    }

    /// The folders below which an import path is a relative path.
    pub fn source_roots(&self) -> impl Iterator<Item = PathBuf> {
        self.goroot.iter().chain(&self.gopath).map(|root| root.join("src"))
    }
}

pub fn toolchain<'t>(node: impl Handle<'t>) -> &'t Toolchain {
    input(node, Installation)
}

/// Whether a folder holds code that cannot import the user's.
pub fn is_library<'t>(node: impl Handle<'t>, folder: &Path) -> bool {
    let Toolchain { goroot, module_cache, .. } = toolchain(node);
    goroot.iter().chain(module_cache).any(|root| folder.starts_with(root))
}

/// The first folder with Go files that an import in the folder `from` may mean.
pub fn find<'t>(node: impl Handle<'t>, path: &str, from: &Path) -> Option<PathBuf> {
    let is_source = |it: &PathBuf| it.extension().is_some_and(|it| it == "go");
    find_by(node, path, from, |listing| listing.iter().any(is_source))
}

/// The first folder that the path may mean, and whose listing `fits`.
pub fn find_by<'t>(
    node: impl Handle<'t>,
    path: &str,
    from: &Path,
    fits: impl Fn(&[PathBuf]) -> bool,
) -> Option<PathBuf> {
    let fits = |folder: &PathBuf| input(node, Listing(folder.clone())).as_deref().is_ok_and(&fits);
    if matches!(path.split('/').next(), Some("." | "..")) {
        return Some(joined(from, path)).filter(fits);
    }
    let toolchain = toolchain(node);
    let root = toolchain.source_roots().find(|root| from.starts_with(root));
    let below_root =
        from.ancestors().take_while(|it| root.as_ref().is_some_and(|root| it.starts_with(root)));
    let vendored = below_root.map(|folder| folder.join("vendor").join(path));
    let standard = toolchain.goroot.iter().map(|root| root.join("src").join(path));
    // A module that another needs gets its versions from that one.
    let folders = input(node, Folders);
    let is_own = |folder: &PathBuf| {
        from.strip_prefix(folder).is_ok_and(|rest| rest.iter().all(|it| it != "vendor"))
    };
    let users =
        if is_library(node, from) || !folders.iter().any(is_own) { &folders[..] } else { &[] };
    let modules =
        users.iter().map(PathBuf::as_path).chain([from]).filter_map(|it| Module::around(node, it));
    let in_modules = modules.flat_map(|module| module.folders(path, toolchain));
    let in_gopath = toolchain.gopath.iter().map(|root| root.join("src").join(path));
    vendored.chain(standard).chain(in_modules).chain(in_gopath).find(fits)
}

/// Resolves each `..` by the names alone.
pub fn joined(folder: &Path, path: impl AsRef<Path>) -> PathBuf {
    let mut whole = PathBuf::new();
    for part in folder.join(path).components() {
        match part {
            std::path::Component::ParentDir => _ = whole.pop(),
            _ => whole.push(part),
        }
    }
    whole
}

struct Module<'a> {
    folder: &'a Path,
    /// The words of each line of its `go.mod`. In a block, they start with the block's verb.
    lines: Vec<Vec<&'a str>>,
}

impl<'a> Module<'a> {
    fn around<'t: 'a>(node: impl Handle<'t>, inner: &'a Path) -> Option<Module<'a>> {
        let manifest = |folder: &'a Path| {
            Some((folder, input(node, Text(folder.join("go.mod"))).as_ref().ok()?))
        };
        let (folder, text) = inner.ancestors().find_map(manifest)?;
        let mut lines = Vec::new();
        let mut block = None;
        for line in text.lines() {
            let words = line.split("//").next().unwrap_or(line).split_whitespace();
            match Vec::from_iter(words.map(|word| word.trim_matches(['"', '`'])))[..] {
                [verb, "("] => block = Some(verb),
                [verb] if verb.ends_with('(') => block = verb.strip_suffix('('),
                [")"] => block = None,
                ref words => lines.push(block.into_iter().chain(words.iter().copied()).collect()),
            }
        }
        Some(Module { folder, lines })
    }

    /// Where a package may be: in the vendor folder, or in a module whose path starts its own.
    fn folders(&self, path: &str, toolchain: &Toolchain) -> Vec<PathBuf> {
        let mut found = Vec::from_iter(self.lines.iter().filter_map(|line| {
            let rest = Path::new(path).strip_prefix(line.get(1)?).ok()?;
            let root = match line[..] {
                ["module", _] => self.folder.to_owned(),
                ["require", module, version] => self.dependency(module, version, toolchain)?,
                _ => return None,
            };
            Some((rest.as_os_str().len(), joined(&root, rest)))
        }));
        found.sort();
        [self.folder.join("vendor").join(path)]
            .into_iter()
            .chain(found.into_iter().map(|it| it.1))
            .collect()
    }

    fn dependency(&self, module: &str, version: &str, toolchain: &Toolchain) -> Option<PathBuf> {
        let replacement = |old: &[&str]| {
            self.lines.iter().find_map(|line| {
                line.strip_prefix(&["replace"])
                    .filter(|rest| rest.starts_with(old))
                    .map(|rest| &rest[old.len()..])
            })
        };
        let name =
            match replacement(&[module, version, "=>"]).or_else(|| replacement(&[module, "=>"])) {
                Some([folder]) => return Some(joined(self.folder, folder)),
                Some([module, version]) => format!("{module}@{version}"),
                _ => format!("{module}@{version}"),
            };
        // The cache writes `A` as `!a`, for file systems that ignore case.
        let escaped = name.chars().flat_map(|it| {
            it.is_ascii_uppercase().then_some('!').into_iter().chain([it.to_ascii_lowercase()])
        });
        Some(toolchain.module_cache.as_ref()?.join(String::from_iter(escaped)))
    }
}
