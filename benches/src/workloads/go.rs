//! Go's standard library, a module for an editor, and the programs that check them.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

const LINES: usize = 5_000;

pub(crate) fn missing_go() -> Option<String> {
    let version = command("go").arg("version").output().map(|it| it.stdout).unwrap_or_default();
    let is_there = String::from_utf8_lossy(&version).contains(" go1.25");
    (!is_there).then(|| "it needs Go 1.25 on the PATH, such as conda-forge's go-nocgo".to_owned())
}

pub(crate) fn missing_gopls() -> Option<String> {
    let is_missing = command("gopls").arg("version").output().is_err();
    missing_go()
        .or_else(|| is_missing.then(|| "it needs conda-forge's gopls on the PATH".to_owned()))
}

/// It fetches nothing, and needs no C compiler.
pub(crate) fn command(program: impl AsRef<Path>) -> Command {
    let mut command = Command::new(program.as_ref());
    command.envs([("GOPROXY", "off"), ("GOTOOLCHAIN", "local"), ("CGO_ENABLED", "0")]);
    command
}

pub(crate) fn standard_packages() -> Vec<String> {
    let arguments = ["list", "-f", "{{if .GoFiles}}{{.ImportPath}}{{end}}", "std"];
    let listed = command("go").args(arguments).output().expect("Go is installed");
    let packages =
        Vec::from_iter(String::from_utf8_lossy(&listed.stdout).lines().map(String::from));
    assert!(packages.len() > 300, "{}", String::from_utf8_lossy(&listed.stderr));
    packages
}

/// Cargo puts the package's commands above the folder of the benchmark.
fn beside_the_benchmark(name: &str) -> PathBuf {
    env::current_exe().expect("a process has a program").with_file_name(format!("../{name}"))
}

pub(crate) fn example() -> PathBuf {
    beside_the_benchmark("go-example")
}

/// Builds the command that runs go/types.
pub(crate) fn oracle() -> PathBuf {
    let program = beside_the_benchmark("go-oracle");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/../.ci/peers/oracle.go");
    let built = command("go").args(["build", "-o"]).arg(&program).arg(source).status();
    assert!(built.expect("Go is installed").success());
    program
}

/// A module whose one file is `main.go`, and the text of that.
pub(crate) fn module() -> (TempDir, String) {
    let mut text = String::from(HEADER);
    for number in 0..LINES.div_ceil(HANDLER.lines().count()) {
        let handler = HANDLER.replace('#', &number.to_string());
        write!(text, "{}", handler.replace('@', &number.saturating_sub(1).to_string()))
            .expect("a string takes it");
    }
    let folder = TempDir::with_prefix("module").expect("a temporary folder can be made");
    fs::write(folder.path().join("go.mod"), "module shop\n\ngo 1.25\n").expect("it can be written");
    fs::write(folder.path().join("main.go"), &text).expect("it can be written");
    (folder, text)
}

const HEADER: &str = r#"package shop

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
)
"#;

/// `#` is its number, and `@` that of the one before.
const HANDLER: &str = r#"
type Stock# struct {
	Names  []string
	Prices map[string]float64
	Next   *Stock@
}

func (s *Stock#) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	limit#, err := strconv.Atoi(r.URL.Query().Get("limit"))
	if err != nil || r.Method != http.MethodGet {
		s.Next.ServeHTTP(w, r)
		return
	}
	total := 0.0
	for index, name := range slices.Sorted(slices.Values(s.Names)) {
		if index < limit# && strings.HasPrefix(name, r.FormValue("prefix")) {
			total += s.Prices[name]
		}
	}
	w.Header().Set("Content-Type", "application/json")
	if err := json.NewEncoder(w).Encode(map[string]any{"total": total}); err != nil {
		http.Error(w, fmt.Sprintf("stock #: %v", err), http.StatusInternalServerError)
	}
}
"#;
