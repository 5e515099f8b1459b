//! Diagnostics for tools.

use serde_json::{Value, json};

use super::Diagnostic;
use super::terminal::is_control;
use crate::{Position, Source, Span};

/// Rises only when a field is removed or changes its meaning.
const VERSION: u32 = 1;

pub(super) fn render(source: &Source, diagnostics: &[Diagnostic]) -> String {
    let total = diagnostics.iter().filter(|diagnostic| !diagnostic.code.is_warning()).count();
    let mut output = format!(r#"{{"version":{VERSION},"file":"#);
    push_value(&mut output, &json!(source.name()));
    output += &format!(r#","total":{total},"diagnostics":["#);
    // One at a time, since a `Value` of them all would be many times the size of the output.
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        if index > 0 {
            output.push(',');
        }
        push_value(&mut output, &diagnostic_value(source, diagnostic));
    }
    output + "]}\n"
}

fn diagnostic_value(source: &Source, diagnostic: &Diagnostic) -> Value {
    let labels = diagnostic
        .labels
        .iter()
        .map(|label| json!({ "message": label.message, "span": span_value(source, label.span) }));
    json!({
        "severity": if diagnostic.code.is_warning() { "warning" } else { "error" },
        "code": diagnostic.code.to_string(),
        "message": diagnostic.message,
        "span": span_value(source, diagnostic.span),
        "labels": labels.collect::<Value>(),
        "notes": diagnostic.notes,
        "help": diagnostic.help,
    })
}

fn span_value(source: &Source, span: Span) -> Value {
    let [start, end] = [span.start, span.end].map(|offset| {
        let Position { line, column } = source.position(offset);
        json!({ "line": line, "column": column })
    });
    json!({ "start": start, "end": end })
}

/// JSON lets most control characters stand raw in a string, but this output may reach a terminal.
fn push_value(output: &mut String, value: &Value) {
    for character in value.to_string().chars() {
        if is_control(character) {
            output.push_str(&format!("\\u{:04x}", u32::from(character)));
        } else {
            output.push(character);
        }
    }
}
