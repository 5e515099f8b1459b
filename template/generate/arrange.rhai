// The template is a working project named `toy`. Each file that bears that name has a twin here with
// placeholders, which takes its place.

file::rename("generate/Cargo.toml", "Cargo.toml");
file::rename("generate/neovim.lua", "editors/neovim.lua");
file::rename("generate/helix.toml", "editors/helix.toml");
file::rename("generate/package.json", "editors/vscode/package.json");
file::rename("generate/colours.json", "editors/vscode/colours.json");
file::rename("generate/imports.toy", "tests/cases/imports.toy");

let name = variable::get("project-name");
for path in file::listdir("samples") + file::listdir("tests/cases") {
    file::rename(path, path.sub_string(0, path.len() - "toy".len()) + name);
}

if variable::get("parser") == "tree-sitter" {
    file::delete("syntax");
    file::rename("syntax-tree-sitter", "syntax");
}
file::delete("syntax-tree-sitter");
file::delete("generate");
