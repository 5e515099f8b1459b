//! The checker that one would write by hand: it reads the headings, then makes one recursive pass
//! over the parser's own tree. Names are interned, scopes are hashed and a type is four bytes.

use rustc_hash::FxHashMap;
use spl::ast::{Global, Mode, Program, Stmt, Type, Variable};
use spl::{Code, Name, Span};

use super::bodies::{self, Globals, Locals};
use crate::findings::Finding;

/// All the name and type errors of `program`.
pub fn check(program: &Program) -> Vec<Finding> {
    let predefined = spl::predefined::declarations();
    let globals = || predefined.iter().chain(&program.globals);
    let mut checker = Checker::default();
    checker.globals.reserve(predefined.len() + program.globals.len());
    globals().for_each(|global| checker.declare(global));
    for index in 0..checker.synonyms.len() {
        checker.resolve(index);
    }
    for index in 0..checker.procedures.len() {
        checker.heading(index);
    }
    let mut locals = Locals::default();
    for index in 0..checker.procedures.len() {
        checker.procedure(index, &mut locals);
    }
    checker.main(program.span);
    checker.findings
}

/// One of three simple types, or the number of an array type.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Ty(u32);

impl Ty {
    const INT: Ty = Ty(u32::MAX);
    const BOOL: Ty = Ty(u32::MAX - 1);
    const BOTTOM: Ty = Ty(u32::MAX - 2);

    fn is_array(self) -> bool {
        self.0 < Ty::BOTTOM.0
    }
}

#[derive(Clone, Copy)]
enum Meaning {
    Synonym(u32),
    Procedure(u32),
}

#[derive(Clone, Copy)]
enum Resolution {
    Pending,
    Running,
    Done(Ty),
}

struct Synonym<'a> {
    ty: &'a Type,
    span: Span,
    resolution: Resolution,
}

#[derive(Clone, Copy)]
struct Procedure<'a> {
    params: &'a [Variable],
    locals: &'a [Variable],
    body: &'a [Stmt],
    span: Span,
    /// Where its parameters start in `Checker::parameters`.
    first_parameter: usize,
}

#[derive(Default)]
struct Checker<'a> {
    globals: FxHashMap<Name, Meaning>,
    synonyms: Vec<Synonym<'a>>,
    procedures: Vec<Procedure<'a>>,
    parameters: Vec<(Ty, bool)>,
    /// The element type of each array type.
    elements: Vec<Ty>,
    /// The running synonym that was met again: all that finish before it lie on its cycle.
    cycle_head: Option<usize>,
    findings: Vec<Finding>,
}

impl<'a> Checker<'a> {
    fn declare(&mut self, global: &'a Global) {
        let (name, span, meaning) = match *global {
            Global::Type { name, ref ty, span, .. } => {
                self.synonyms.push(Synonym { ty, span, resolution: Resolution::Pending });
                (name, span, Meaning::Synonym(self.synonyms.len() as u32 - 1))
            }
            Global::Proc { name, ref params, ref locals, ref body, span, .. } => {
                self.procedures.push(Procedure { params, locals, body, span, first_parameter: 0 });
                (name, span, Meaning::Procedure(self.procedures.len() as u32 - 1))
            }
        };
        if let Some(first) = self.globals.insert(name, meaning) {
            self.globals.insert(name, first);
            self.report(Code::DuplicateDeclaration, span);
        }
    }

    fn resolve(&mut self, index: usize) -> Ty {
        let Synonym { ty, span, resolution } = self.synonyms[index];
        match resolution {
            Resolution::Done(ty) => ty,
            Resolution::Running => {
                self.cycle_head = Some(index);
                Ty::BOTTOM
            }
            Resolution::Pending => {
                self.synonyms[index].resolution = Resolution::Running;
                let mut ty = self.ty(ty);
                if self.cycle_head.is_some() {
                    ty = self.report(Code::CyclicType, span);
                    self.cycle_head.take_if(|head| *head == index);
                }
                self.synonyms[index].resolution = Resolution::Done(ty);
                ty
            }
        }
    }

    fn ty(&mut self, ty: &Type) -> Ty {
        match *ty {
            Type::Named { name, span } => match self.globals.get(&name) {
                Some(&Meaning::Synonym(index)) => self.resolve(index as usize),
                Some(Meaning::Procedure(_)) => self.report(Code::NotAType, span),
                None => self.report(Code::UndefinedName, span),
            },
            Type::Array { ref element, .. } => {
                let element = self.ty(element);
                self.elements.push(element);
                Ty(self.elements.len() as u32 - 1)
            }
            Type::Int => Ty::INT,
            Type::Bool => Ty::BOOL,
            Type::Bottom => Ty::BOTTOM,
        }
    }

    fn heading(&mut self, index: usize) {
        self.procedures[index].first_parameter = self.parameters.len();
        for param in self.procedures[index].params {
            let ty = self.ty(&param.ty);
            if param.mode == Mode::Val && ty.is_array() {
                self.report(Code::ArrayByValue, param.span);
            }
            self.parameters.push((ty, param.mode == Mode::Ref));
        }
    }

    fn procedure(&mut self, index: usize, locals: &mut Locals<Ty>) {
        let procedure = self.procedures[index];
        locals.clear();
        for (offset, param) in procedure.params.iter().enumerate() {
            let (ty, _) = self.parameters[procedure.first_parameter + offset];
            bodies::bind(locals, param, ty, &mut self.findings);
        }
        for local in procedure.locals {
            let ty = self.ty(&local.ty);
            bodies::bind(locals, local, ty, &mut self.findings);
        }
        let mut findings = std::mem::take(&mut self.findings);
        bodies::check(procedure.body, self, locals, &mut findings);
        self.findings = findings;
    }

    fn main(&mut self, program: Span) {
        let (code, span) = match self.globals.get(&Name::new("main")) {
            Some(&Meaning::Procedure(index)) => match self.procedures[index as usize] {
                Procedure { params: [], .. } => return,
                Procedure { span, .. } => (Code::MainHasParameters, span),
            },
            Some(&Meaning::Synonym(index)) => {
                (Code::MainNotAProcedure, self.synonyms[index as usize].span)
            }
            None => (Code::MainMissing, program),
        };
        self.report(code, span);
    }

    /// Returns the type of whatever is in error.
    #[cold]
    fn report(&mut self, code: Code, span: Span) -> Ty {
        self.findings.push(Finding::new(code, span));
        Ty::BOTTOM
    }
}

impl Globals for Checker<'_> {
    type Ty = Ty;
    const INT: Ty = Ty::INT;
    const BOOL: Ty = Ty::BOOL;
    const BOTTOM: Ty = Ty::BOTTOM;

    fn declares(&self, name: Name) -> bool {
        self.globals.contains_key(&name)
    }

    fn parameters(&self, name: Name) -> Option<&[(Ty, bool)]> {
        let &Meaning::Procedure(index) = self.globals.get(&name)? else { return None };
        let procedure = &self.procedures[index as usize];
        Some(&self.parameters[procedure.first_parameter..][..procedure.params.len()])
    }

    fn element(&self, array: Ty) -> Option<Ty> {
        self.elements.get(array.0 as usize).copied()
    }
}
