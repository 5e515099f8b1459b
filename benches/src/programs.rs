//! Seeded SPL programs of any size.

use fastrand::Rng;

/// A valid program. A procedure is about 22 lines and 150 nodes, and calls one other.
pub fn generate(procedures: usize, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut text = String::from("type Row = array [8] of int;\n");
    text.extend((0..procedures).map(|number| procedure(&mut rng, number, procedures)));
    text += "proc main() {\n  var r: int;\n  var i: int;\n  var v: Row;\n  r := 0; i := 0;\n";
    text += "  while (i < 8) { v[i] := i; i := i + 1; }\n";
    for n in procedures.saturating_sub(50)..procedures {
        text += &format!("  p{n}(5, {n}, r, r, v); printi(r); printc('\\n');\n");
    }
    text + "}\n"
}

/// A generated program with about one word in `one_in` changed. It still parses.
pub fn damage(text: &str, one_in: usize, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut damaged = String::with_capacity(text.len());
    for piece in text.split_inclusive(|character: char| !character.is_ascii_alphanumeric()) {
        let word = piece.trim_end_matches(|character: char| !character.is_ascii_alphanumeric());
        let is_escape = damaged.ends_with('\\');
        if rng.usize(..one_in) != 0 || is_escape {
            damaged += piece;
            continue;
        }
        let after = &piece[word.len()..];
        match word {
            "" if after == "#" => damaged += "+",
            "ref" => damaged += after,
            "type" | "proc" | "var" | "array" | "of" | "if" | "else" | "while" | "" => {
                damaged += piece;
            }
            _ if word.starts_with(|character: char| character.is_ascii_digit()) => damaged += piece,
            _ => {
                damaged += pick(&mut rng, &WRONG_NAMES);
                damaged += after;
            }
        }
    }
    damaged
}

const WRONG_NAMES: [&str; 12] =
    ["unknown", "x", "a", "v", "g", "int", "Row", "Grid0", "Grid1", "p0", "printi", "main"];

fn procedure(rng: &mut Rng, n: usize, count: usize) -> String {
    let relation = pick(rng, &["=", "#", "<", "<=", ">", ">="]);
    let [element, left, right, argument] = [(); 4].map(|()| expression(rng, 2));
    let [looped, then, first, second] = [(); 4].map(|()| assignment(rng));
    let callee = rng.usize(..count);
    let index = rng.u8(..8);
    format!(
        "type Grid{n} = array [2] of Row;
proc p{n}(fuel: int, a: int, b: int, ref r: int, ref v: Row) {{
  var x: int;
  var y: int;
  var i: int;
  var g: Grid{n};
  x := a; y := b; i := 0;
  while (i < 8) {{
    g[0][i] := {element};
    {looped}
    i := i + 1;
  }}
  if ({left} {relation} {right}) {{
    {then}
  }} else {{
    {first}
    {second}
  }}
  if (fuel > 0) p{callee}(fuel - 1, {argument}, y, x, g[0]);
  r := r + x + g[0][{index}];
}}

"
    )
}

fn assignment(rng: &mut Rng) -> String {
    let element = format!("v[{}]", rng.u8(..8));
    format!("{} := {};", pick(rng, &["x", "y", "r", &element]), expression(rng, 3))
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 || rng.u8(..100) < 15 {
        return match rng.u8(..100) {
            ..55 => pick(rng, &["a", "b", "r", "x", "y"]).to_owned(),
            55..80 => rng.u16(..1000).to_string(),
            _ => format!("v[{}]", rng.u8(..8)),
        };
    }
    let operand = expression(rng, depth - 1);
    match rng.u8(..100) {
        ..8 => format!("-({operand})"),
        8..18 => format!("({operand}) / {}", rng.u8(2..9)),
        _ => format!("({operand} {} {})", pick(rng, &["+", "-", "*"]), expression(rng, depth - 1)),
    }
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}
