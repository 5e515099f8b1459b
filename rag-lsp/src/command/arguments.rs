//! What the command line asks for.

use std::ffi::OsString;
use std::path::PathBuf;

use lexopt::{Arg, Error, Parser, ValueExt};
use serde_json::{Map, Value};

use super::render::Format;
use crate::are_editor_arguments;
use crate::hooks::Hooks;

pub enum Command {
    Check(Request),
    Serve,
    Help,
}

pub struct Request {
    pub paths: Vec<PathBuf>,
    pub format: Format,
    pub settings: Value,
}

pub fn usage(Hooks { name, extension, .. }: &Hooks) -> String {
    format!(
        "\
Usage: {name} check [OPTIONS] PATH...
       {name} lsp

Commands:
  check  Check these files, and the .{extension} files in these folders
  lsp    Serve an editor on standard input and output

Options of check:
  --format FORMAT       human (the default), short or json
  --setting NAME=VALUE  What an editor's setting would say, as JSON or as a text

The status of check is 0, 1 if there are errors, or 2 if a file cannot be read or checked."
    )
}

pub fn parse(arguments: impl Iterator<Item = OsString>) -> Result<Command, Error> {
    let mut parser = Parser::from_args(arguments);
    match parser.next()? {
        Some(Arg::Value(verb)) if verb == "check" => check(&mut parser),
        Some(Arg::Value(verb)) if verb == "lsp" => match parser.raw_args()?.as_slice() {
            rest if are_editor_arguments(rest) => Ok(Command::Serve),
            [flag] if flag == "--help" || flag == "-h" => Ok(Command::Help),
            _ => Err("`lsp` takes no arguments".into()),
        },
        Some(Arg::Value(verb)) if verb == "help" => Ok(Command::Help),
        Some(Arg::Short('h') | Arg::Long("help")) => Ok(Command::Help),
        Some(Arg::Value(verb)) => Err(format!("there is no command `{}`", verb.display()).into()),
        Some(other) => Err(other.unexpected()),
        None => Err("a command is missing".into()),
    }
}

fn check(parser: &mut Parser) -> Result<Command, Error> {
    let mut paths = Vec::new();
    let mut format = Format::Human;
    let mut settings = Map::new();
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Value(path) => paths.push(path.into()),
            Arg::Short('h') | Arg::Long("help") => return Ok(Command::Help),
            Arg::Long("format") => {
                format = match parser.value()?.string()?.as_str() {
                    "human" => Format::Human,
                    "short" => Format::Short,
                    "json" => Format::Json,
                    other => return Err(format!("there is no format `{other}`").into()),
                }
            }
            Arg::Long("setting") => {
                let setting = parser.value()?.string()?;
                let (name, value) = setting.split_once('=').ok_or("a setting is NAME=VALUE")?;
                settings.insert(
                    name.into(),
                    serde_json::from_str(value).unwrap_or_else(|_| value.into()),
                );
            }
            other => return Err(other.unexpected()),
        }
    }
    if paths.is_empty() {
        return Err("`check` needs a file or a folder".into());
    }
    Ok(Command::Check(Request { paths, format, settings: settings.into() }))
}
