//! The outcomes as text.

use super::outcome::Outcome;

/// A table with aligned columns, which is also Markdown.
pub(super) fn render(outcomes: &[Outcome]) -> String {
    let heading = COLUMNS.map(|(title, _)| title.to_owned());
    let lines: Vec<_> = std::iter::once(heading).chain(outcomes.iter().map(cells)).collect();
    let widths: [usize; 5] = std::array::from_fn(|column| {
        lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0)
    });
    let rule = std::array::from_fn(|column| match COLUMNS[column].1 {
        Align::Left => "-".repeat(widths[column]),
        Align::Right => "-".repeat(widths[column] - 1) + ":",
    });
    let mut text = String::new();
    for line in [&lines[0], &rule].into_iter().chain(&lines[1..]) {
        for ((cell, width), (_, align)) in line.iter().zip(widths).zip(COLUMNS) {
            text += &match align {
                Align::Left => format!("| {cell:<width$} "),
                Align::Right => format!("| {cell:>width$} "),
            };
        }
        text += "|\n";
    }
    format!("{text}\nA ratio is our median over the rival's: less is better.")
}

#[derive(Clone, Copy)]
enum Align {
    Left,
    Right,
}

const COLUMNS: [(&str, Align); 5] = [
    ("measure", Align::Left),
    ("against", Align::Left),
    ("ours", Align::Right),
    ("rival", Align::Right),
    ("ratio", Align::Right),
];

fn cells(outcome: &Outcome) -> [String; 5] {
    [
        outcome.name.clone(),
        outcome.rival_name.to_owned(),
        outcome.ours.to_string(),
        outcome.rival.to_string(),
        outcome.ratio_text(),
    ]
}
