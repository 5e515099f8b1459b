//! Random valid programs that end, read no unassigned variable, and print all their variables.

use fastrand::Rng;

/// A type's rank is its index here. Each is an array of the one before it.
const TYPES: [(&str, usize); 4] = [("int", 0), ("Row", 5), ("Grid", 3), ("Cube", 2)];
const PROCEDURES: usize = 4;
pub const EDGES: [i32; 14] =
    [0, 1, -1, 2, -2, 7, 32767, 32768, -32768, -32769, 1 << 30, i32::MAX, -i32::MAX, i32::MIN];

#[derive(Clone, Copy)]
pub struct Shape {
    /// In the loop of `main`.
    pub statements: usize,
    /// The most values that wait for another.
    pub expression_depth: usize,
    /// One in so many indices and divisors may be bad.
    pub risk: u32,
}

pub fn program(seed: u64, shape: Shape) -> String {
    let mut rng = Rng::with_seed(seed);
    let param = |rng: &mut Rng| {
        let rank = rng.usize(..8).saturating_sub(4);
        Param { rank, is_ref: rank > 0 || rng.bool() }
    };
    let mut signatures = vec![Vec::new()];
    for _ in 1..PROCEDURES {
        signatures.push((0..rng.usize(..7)).map(|_| param(&mut rng)).collect());
    }
    let mut generator = Generator { rng, shape, signatures, current: 0, variables: Vec::new() };
    let procedures: String = (0..PROCEDURES).map(|number| generator.procedure(number)).collect();
    format!("{}{procedures}proc main() {{ p0(); }}\n", prelude())
}

/// The types, with `fillN` and `showN` for each rank.
fn prelude() -> String {
    let mut text = "proc fill0(ref x: int, seed: int) { x := seed; }
        proc show0(ref x: int) { printi(x); printc(' '); }\n"
        .to_string();
    for (below, (name, length)) in TYPES[1..].iter().enumerate() {
        let rank = below + 1;
        let element = TYPES[below].0;
        let each =
            |call| format!("var i: int; i := 0; while (i < {length}) {{ {call}; i := i + 1; }}");
        text += &format!(
            "type {name} = array [{length}] of {element};
            proc fill{rank}(ref x: {name}, seed: int) {{ {} }}
            proc show{rank}(ref x: {name}) {{ {} }}\n",
            each(format!("fill{below}(x[i], seed * 7 + i)")),
            each(format!("show{below}(x[i])")),
        );
    }
    text
}

#[derive(Clone, Copy)]
struct Param {
    rank: usize,
    is_ref: bool,
}

struct Generator {
    rng: Rng,
    shape: Shape,
    signatures: Vec<Vec<Param>>,
    /// It calls only later procedures.
    current: usize,
    /// The rank of each `vN`.
    variables: Vec<usize>,
}

impl Generator {
    fn procedure(&mut self, number: usize) -> String {
        self.current = number;
        let signature = self.signatures[number].clone();
        self.variables = signature.iter().map(|param| param.rank).chain([0, 1, 0, 2, 3]).collect();
        let params = signature.iter().enumerate().map(|(at, param)| {
            format!("{}v{at}: {}", if param.is_ref { "ref " } else { "" }, TYPES[param.rank].0)
        });
        let params = params.collect::<Vec<_>>().join(", ");
        // The padding takes offsets past 16 bits. `flip` holds indices that any array allows.
        let padding = if self.rng.bool() { 9000 } else { 0 };
        let mut locals = format!(
            "var padding: array [{padding}] of int; var flip: array [2] of int;
            var i0: int; var i1: int; var i2: int; var round: int;"
        );
        let mut fill = String::new();
        let mut show = String::new();
        for (at, &rank) in self.variables.iter().enumerate() {
            if at >= signature.len() {
                locals += &format!(" var v{at}: {};", TYPES[rank].0);
                fill += &format!("fill{rank}(v{at}, {}); ", self.rng.i32(-9..9));
            }
            show += &format!("show{rank}(v{at}); ");
        }
        let count = if number == 0 { self.shape.statements } else { 4 };
        let body: String = (0..count).map(|_| self.statement(2) + "\n").collect();
        format!(
            "proc p{number}({params}) {{\n{locals}
            flip[0] := 1; flip[1] := 0; i0 := 0; i1 := 0; i2 := 0; round := 0; {fill}
            while (round < 2) {{ if (round < 3) {{\n{body}}} else ; round := round + 1; }}
            {show}\n}}\n"
        )
    }

    fn statement(&mut self, nesting: usize) -> String {
        let depth = self.rng.usize(..=self.shape.expression_depth);
        match self.rng.u32(if nesting == 0 { 0..5 } else { 0..9 }) {
            0..3 => format!("{} := {};", self.place(0, depth / 2), self.expression(depth)),
            3 => format!("printi({});", self.expression(depth)),
            // Rare in a long procedure, to keep the run short.
            4 if self.rng.usize(..self.shape.statements) < 8 => self.call(depth),
            4 => ";".into(),
            5 => format!("if ({}) {}", self.condition(depth), self.block(nesting)),
            6 => {
                let then = self.block(nesting);
                let otherwise = self.statement(nesting - 1);
                format!("if ({}) {then} else {otherwise}", self.condition(depth))
            }
            7 => self.block(nesting),
            _ => {
                let i = format!("i{nesting}");
                let body = self.block(nesting);
                let tests = [
                    format!("{i} < 2"),
                    format!("{i} # 2"),
                    format!("{i} <= 1"),
                    format!("{i} = 0"),
                    format!("2 > {i}"),
                    format!("1 >= {i}"),
                ];
                let test = self.rng.choice(tests).unwrap();
                format!("{{ while ({test}) {{ {body} {i} := {i} + 1; }} {i} := 0; }}")
            }
        }
    }

    fn block(&mut self, nesting: usize) -> String {
        let body: String = (0..self.rng.u32(..4)).map(|_| self.statement(nesting - 1)).collect();
        format!("{{ {body} }}")
    }

    fn call(&mut self, depth: usize) -> String {
        let Some(callee) = self.rng.choice(self.current + 1..PROCEDURES) else { return ";".into() };
        let args = self.signatures[callee].clone().into_iter().map(|param| {
            if param.is_ref { self.place(param.rank, depth) } else { self.expression(depth) }
        });
        format!("p{callee}({});", args.collect::<Vec<_>>().join(", "))
    }

    fn condition(&mut self, depth: usize) -> String {
        let relation = self.rng.choice(["=", "#", "<", "<=", ">", ">="]).unwrap();
        let right = self.expression(depth);
        let left = if self.rng.u32(..4) == 0 { right.clone() } else { self.expression(depth / 4) };
        format!("{left} {relation} {right}")
    }

    /// Deep on the right, where each level takes a temporary.
    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 {
            return match self.rng.u32(..6) {
                0 => format!("{:#x}", self.rng.choice(EDGES).unwrap()),
                1 => self.rng.i32(-20..20).to_string(),
                _ => self.place(0, 0),
            };
        }
        let left_depth = self.rng.usize(..depth.min(2));
        match self.rng.u32(..12) {
            0 => format!("-{}", self.expression(depth - 1)),
            1 => self.place(0, depth - 1),
            2 => format!("({} / {})", self.expression(left_depth), self.divisor(depth - 1)),
            3 => format!("({} / {})", self.expression(depth - 1), self.divisor(0)),
            _ => {
                let op = self.rng.choice(["+", "-", "-", "*"]).unwrap();
                format!("({} {op} {})", self.expression(left_depth), self.expression(depth - 1))
            }
        }
    }

    fn divisor(&mut self, depth: usize) -> String {
        if self.takes_a_risk() {
            return self.rng.choice(["0", "i0", "flip[1]"]).unwrap().into();
        }
        match self.rng.u32(..if depth == 0 { 4 } else { 1 }) {
            0 => format!("({} * 2 + 1)", self.expression(depth)),
            1 => self.rng.choice(["flip[0]", "-flip[0]", "(round + 2)"]).unwrap().into(),
            _ => self.rng.choice(&EDGES[1..]).unwrap().to_string(),
        }
    }

    fn place(&mut self, rank: usize, depth: usize) -> String {
        let fitting = (0..self.variables.len()).filter(|&at| self.variables[at] >= rank);
        let variable = self.rng.choice(fitting.collect::<Vec<_>>()).unwrap();
        let ranks = rank + 1..self.variables[variable] + 1;
        let deep = self.rng.choice(ranks.clone());
        ranks.rev().fold(format!("v{variable}"), |place, rank| {
            let depth = if Some(rank) == deep { depth } else { 0 };
            format!("{place}[{}]", self.index(TYPES[rank].1, depth))
        })
    }

    fn index(&mut self, length: usize, depth: usize) -> String {
        if self.takes_a_risk() {
            let index = self.rng.choice([-1, length as i32, i32::MIN, 1 << 30]).unwrap();
            return format!("{}{index}", if self.rng.bool() { "i0 + " } else { "" });
        }
        let fixed = self.rng.usize(..length);
        match (depth, self.rng.u32(..4)) {
            (0, 0) => self.rng.choice(["i1", "i2", "round"]).unwrap().into(),
            (0, 1) => format!("i0 + {fixed}"),
            (0, _) => fixed.to_string(),
            (_, 0) => format!("{fixed} + 0 * {}", self.expression(depth - 1)),
            _ => format!("flip[{}]", self.index(2, depth - 1)),
        }
    }

    fn takes_a_risk(&mut self) -> bool {
        self.rng.u32(..self.shape.risk) == 0
    }
}
