//! Algorithm J with levels, for the language of `hindley_milner`: types in an arena, bound in place.
//!
//! It does less than the rules do. A selection does not wait for its record's type, a failed
//! unification is not undone, and a type with shared parts is walked as a tree.

use rustc_hash::FxHashMap;

use crate::workloads::inference::ast::{Binding, Program, Term};

type Ty = u32;

const INT: Ty = 0;
const BOOL: Ty = 1;
const GENERIC: u32 = u32::MAX;

#[derive(Clone, Copy)]
enum Shape {
    Variable { level: u32 },
    Link(Ty),
    Int,
    Bool,
    Function(Ty, Ty),
    Pair(Ty, Ty),
    List(Ty),
    Record(u32),
}

pub(crate) struct Inference<'a> {
    shapes: Vec<Shape>,
    /// The fields of each record, sorted.
    records: Vec<Vec<(&'a str, Ty)>>,
    level: u32,
    locals: Vec<(&'a str, Ty)>,
    /// Each name's place in `signatures`, where the primitives follow the definitions.
    globals: FxHashMap<&'a str, usize>,
    signatures: Vec<Ty>,
    /// The variables of the instance that is being made.
    copies: Vec<(Ty, Ty)>,
    /// Where each error starts.
    pub(crate) errors: Vec<usize>,
}

pub(crate) fn infer(program: &Program) -> Inference<'_> {
    let definitions = &program.definitions;
    let mut inference = Inference {
        shapes: vec![Shape::Int, Shape::Bool],
        records: Vec::new(),
        level: 0,
        locals: Vec::new(),
        globals: FxHashMap::default(),
        signatures: vec![INT; definitions.len()],
        copies: Vec::new(),
        errors: Vec::new(),
    };
    for (index, definition) in definitions.iter().enumerate() {
        if *inference.globals.entry(&definition.name).or_insert(index) != index {
            inference.errors.push(definition.span.start);
        }
    }
    inference.declare_primitives();
    let needs = definitions.iter().map(|definition| {
        let mut needs = Vec::new();
        inference.mentions(&definition.value, &mut needs);
        needs.retain(|&index| index < definitions.len());
        needs
    });
    for group in groups(&Vec::from_iter(needs)) {
        inference.level += 1;
        group.iter().for_each(|&index| inference.signatures[index] = inference.fresh());
        for &index in &group {
            inference.check(&definitions[index].value, inference.signatures[index]);
        }
        inference.level -= 1;
        group.iter().for_each(|&index| inference.generalize(inference.signatures[index]));
    }
    inference.signatures.truncate(definitions.len());
    inference
}

impl<'a> Inference<'a> {
    fn declare_primitives(&mut self) {
        let a = self.add(Shape::Variable { level: GENERIC });
        let b = self.add(Shape::Variable { level: GENERIC });
        let pair = self.add(Shape::Pair(a, b));
        let list = self.add(Shape::List(a));
        let on_lists = self.add(Shape::Function(list, list));
        let primitives = [
            ("fst", pair, a),
            ("snd", pair, b),
            ("cons", a, on_lists),
            ("head", list, a),
            ("tail", list, list),
            ("null", list, BOOL),
        ];
        for (name, parameter, result) in primitives {
            let ty = self.add(Shape::Function(parameter, result));
            self.globals.entry(name).or_insert(self.signatures.len());
            self.signatures.push(ty);
        }
    }

    /// Adds the globals that a term names.
    fn mentions(&mut self, term: &'a Term, found: &mut Vec<usize>) {
        let mut within = |it: &mut Self, name: &'a str, term: &'a Term| {
            it.locals.push((name, INT));
            it.mentions(term, found);
            it.locals.pop();
        };
        match term {
            Term::Int { .. } | Term::Bool { .. } | Term::Unreadable { .. } => {}
            Term::Var { name, .. } if self.local(name).is_some() => {}
            Term::Var { name, .. } => found.extend(self.globals.get(name.as_str())),
            Term::Lambda { parameter, body, .. } => within(self, &parameter.name, body),
            Term::Let { binding, body, .. } => {
                within(self, &binding.name, body);
                self.mentions(&binding.value, found);
            }
            Term::LetRec { binding, body, .. } => {
                within(self, &binding.name, &binding.value);
                within(self, &binding.name, body);
            }
            Term::Apply { function: left, argument: right, .. }
            | Term::Add { left, right, .. }
            | Term::Pair { left, right, .. } => {
                self.mentions(left, found);
                self.mentions(right, found);
            }
            Term::If { condition, then, otherwise, .. } => {
                [condition, then, otherwise].into_iter().for_each(|it| self.mentions(it, found));
            }
            Term::List { items, .. } => items.iter().for_each(|it| self.mentions(it, found)),
            Term::Record { fields, .. } => {
                fields.iter().for_each(|field| self.mentions(&field.value, found));
            }
            Term::Select { record, .. } => self.mentions(record, found),
        }
    }

    fn local(&self, name: &str) -> Option<Ty> {
        self.locals.iter().rfind(|(local, _)| *local == name).map(|&(_, ty)| ty)
    }

    fn term(&mut self, term: &'a Term) -> Ty {
        match term {
            Term::Int { .. } => INT,
            Term::Bool { .. } => BOOL,
            Term::Unreadable { .. } => self.fresh(),
            Term::Var { name, span } => {
                let global = || Some(self.signatures[*self.globals.get(name.as_str())?]);
                let Some(scheme) = self.local(name).or_else(global) else {
                    return self.fail(span.start);
                };
                self.copies.clear();
                self.instantiate(scheme)
            }
            Term::Lambda { parameter, body, .. } => {
                let ty = self.fresh();
                let result = self.within(&parameter.name, ty, body);
                self.add(Shape::Function(ty, result))
            }
            Term::Apply { function, argument, .. } => {
                let parameter = self.fresh();
                let result = self.fresh();
                let ty = self.add(Shape::Function(parameter, result));
                self.check(function, ty);
                self.check(argument, parameter);
                result
            }
            Term::Let { binding, body, .. } => self.binding(binding, false, body),
            Term::LetRec { binding, body, .. } => self.binding(binding, true, body),
            Term::If { condition, then, otherwise, .. } => {
                self.check(condition, BOOL);
                let ty = self.term(then);
                self.check(otherwise, ty);
                ty
            }
            Term::Add { left, right, .. } => {
                self.check(left, INT);
                self.check(right, INT);
                INT
            }
            Term::Pair { left, right, .. } => {
                let pair = Shape::Pair(self.term(left), self.term(right));
                self.add(pair)
            }
            Term::List { items, .. } => {
                let element = self.fresh();
                items.iter().for_each(|item| self.check(item, element));
                self.add(Shape::List(element))
            }
            Term::Record { fields, .. } => {
                let fields = fields.iter().map(|it| (it.label.as_str(), self.term(&it.value)));
                let mut fields = Vec::from_iter(fields);
                fields.sort_unstable();
                self.record(fields)
            }
            Term::Select { record, label, span } => {
                let ty = self.term(record);
                let Shape::Record(number) = self.find(ty).1 else { return self.fail(span.start) };
                let field = self.records[number as usize].iter().find(|(it, _)| it == label);
                field.map(|&(_, ty)| ty).unwrap_or_else(|| self.fail(span.start))
            }
        }
    }

    fn binding(&mut self, binding: &'a Binding, is_recursive: bool, body: &'a Term) -> Ty {
        self.level += 1;
        let ty = if is_recursive {
            let assumed = self.fresh();
            self.locals.push((&binding.name, assumed));
            self.check(&binding.value, assumed);
            self.locals.pop();
            assumed
        } else {
            self.term(&binding.value)
        };
        self.level -= 1;
        self.generalize(ty);
        self.within(&binding.name, ty, body)
    }

    fn within(&mut self, name: &'a str, ty: Ty, body: &'a Term) -> Ty {
        self.locals.push((name, ty));
        let result = self.term(body);
        self.locals.pop();
        result
    }

    fn check(&mut self, term: &'a Term, expected: Ty) {
        let found = self.term(term);
        if !self.unify(expected, found) {
            self.errors.push(start(term));
        }
    }

    fn fail(&mut self, offset: usize) -> Ty {
        self.errors.push(offset);
        self.fresh()
    }

    fn unify(&mut self, one: Ty, other: Ty) -> bool {
        let (one, first) = self.find(one);
        let (other, second) = self.find(other);
        match (first, second) {
            _ if one == other => true,
            (Shape::Variable { level }, _) => self.bind(one, level, other),
            (_, Shape::Variable { level }) => self.bind(other, level, one),
            (Shape::Function(a, b), Shape::Function(c, d))
            | (Shape::Pair(a, b), Shape::Pair(c, d)) => self.unify(a, c) && self.unify(b, d),
            (Shape::List(a), Shape::List(b)) => self.unify(a, b),
            (Shape::Record(a), Shape::Record(b)) => {
                let [a, b] = [a, b].map(|number| self.records[number as usize].clone());
                a.len() == b.len()
                    && a.into_iter().zip(b).all(|(a, b)| a.0 == b.0 && self.unify(a.1, b.1))
            }
            _ => false,
        }
    }

    fn bind(&mut self, variable: Ty, level: u32, ty: Ty) -> bool {
        let mut occurs = false;
        self.each_variable(ty, &mut |other, its_level| {
            occurs |= other == variable;
            *its_level = level.min(*its_level);
        });
        if !occurs {
            self.shapes[variable as usize] = Shape::Link(ty);
        }
        !occurs
    }

    fn generalize(&mut self, ty: Ty) {
        let outer = self.level;
        self.each_variable(ty, &mut |_, level| {
            if *level > outer {
                *level = GENERIC;
            }
        });
    }

    fn each_variable(&mut self, ty: Ty, visit: &mut impl FnMut(Ty, &mut u32)) {
        match self.find(ty) {
            (ty, Shape::Variable { mut level }) => {
                visit(ty, &mut level);
                self.shapes[ty as usize] = Shape::Variable { level };
            }
            (_, Shape::Function(a, b) | Shape::Pair(a, b)) => {
                self.each_variable(a, visit);
                self.each_variable(b, visit);
            }
            (_, Shape::List(item)) => self.each_variable(item, visit),
            (_, Shape::Record(number)) => {
                for index in 0..self.records[number as usize].len() {
                    self.each_variable(self.records[number as usize][index].1, visit);
                }
            }
            _ => {}
        }
    }

    fn instantiate(&mut self, ty: Ty) -> Ty {
        let (ty, shape) = self.find(ty);
        let copy = match shape {
            Shape::Variable { level: GENERIC } => {
                let known = self.copies.iter().find(|&&(generic, _)| generic == ty);
                return known.map(|&(_, copy)| copy).unwrap_or_else(|| {
                    let copy = self.fresh();
                    self.copies.push((ty, copy));
                    copy
                });
            }
            Shape::Function(a, b) => Shape::Function(self.instantiate(a), self.instantiate(b)),
            Shape::Pair(a, b) => Shape::Pair(self.instantiate(a), self.instantiate(b)),
            Shape::List(item) => Shape::List(self.instantiate(item)),
            Shape::Record(number) => {
                let mut fields = self.records[number as usize].clone();
                fields.iter_mut().for_each(|(_, ty)| *ty = self.instantiate(*ty));
                return self.record(fields);
            }
            _ => return ty,
        };
        self.add(copy)
    }

    fn find(&mut self, ty: Ty) -> (Ty, Shape) {
        let Shape::Link(next) = self.shapes[ty as usize] else {
            return (ty, self.shapes[ty as usize]);
        };
        let found = self.find(next);
        self.shapes[ty as usize] = Shape::Link(found.0);
        found
    }

    fn fresh(&mut self) -> Ty {
        self.add(Shape::Variable { level: self.level })
    }

    fn record(&mut self, fields: Vec<(&'a str, Ty)>) -> Ty {
        self.records.push(fields);
        self.add(Shape::Record(self.records.len() as u32 - 1))
    }

    fn add(&mut self, shape: Shape) -> Ty {
        self.shapes.push(shape);
        self.shapes.len() as Ty - 1
    }

    /// The type of each definition, in the example's notation.
    pub(crate) fn signatures(mut self) -> Vec<String> {
        let signatures = std::mem::take(&mut self.signatures);
        signatures.into_iter().map(|ty| self.text(ty, &mut Vec::new())).collect()
    }

    fn text(&mut self, ty: Ty, variables: &mut Vec<Ty>) -> String {
        match self.find(ty) {
            (_, Shape::Int) => "int".to_owned(),
            (_, Shape::Bool) => "bool".to_owned(),
            (_, Shape::Function(a, b)) if matches!(self.find(a).1, Shape::Function(..)) => {
                format!("({}) -> {}", self.text(a, variables), self.text(b, variables))
            }
            (_, Shape::Function(a, b)) => {
                format!("{} -> {}", self.text(a, variables), self.text(b, variables))
            }
            (_, Shape::Pair(a, b)) => {
                format!("({}, {})", self.text(a, variables), self.text(b, variables))
            }
            (_, Shape::List(item)) => format!("[{}]", self.text(item, variables)),
            (_, Shape::Record(number)) => {
                let fields = self.records[number as usize].clone().into_iter();
                let fields =
                    fields.map(|(name, ty)| format!("{name}: {}", self.text(ty, variables)));
                format!("{{{}}}", Vec::from_iter(fields).join(", "))
            }
            (variable, _) => {
                let number = variables.iter().take_while(|&&it| it != variable).count();
                variables.extend((number == variables.len()).then_some(variable));
                char::from(b'a' + number as u8).to_string()
            }
        }
    }
}

fn start(term: &Term) -> usize {
    let (Term::Int { span }
    | Term::Bool { span }
    | Term::Var { span, .. }
    | Term::Lambda { span, .. }
    | Term::Apply { span, .. }
    | Term::Let { span, .. }
    | Term::LetRec { span, .. }
    | Term::If { span, .. }
    | Term::Add { span, .. }
    | Term::Pair { span, .. }
    | Term::List { span, .. }
    | Term::Record { span, .. }
    | Term::Select { span, .. }
    | Term::Unreadable { span }) = term;
    span.start
}

/// The strongly connected components, each after those that it needs.
fn groups(needs: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX;
    const DONE: usize = usize::MAX - 1;

    struct Search<'a> {
        needs: &'a [Vec<usize>],
        places: Vec<usize>,
        open: Vec<usize>,
        groups: Vec<Vec<usize>>,
    }

    fn lowest(search: &mut Search<'_>, index: usize) -> usize {
        if search.places[index] != UNSEEN {
            return search.places[index];
        }
        let place = search.open.len();
        search.places[index] = place;
        search.open.push(index);
        let reached = search.needs[index].iter().map(|&needed| lowest(search, needed));
        if let Some(low) = reached.min().filter(|&low| low < place) {
            return low;
        }
        let group = search.open.split_off(place);
        group.iter().for_each(|&member| search.places[member] = DONE);
        search.groups.push(group);
        DONE
    }

    let places = vec![UNSEEN; needs.len()];
    let mut search = Search { needs, places, open: Vec::new(), groups: Vec::new() };
    for index in 0..needs.len() {
        lowest(&mut search, index);
    }
    search.groups
}
