//! The checker that one would write by hand: it reads the headings, then makes one recursive pass
//! over the parser's own tree. Names are interned, scopes are hashed and a type is four bytes.

use rustc_hash::FxHashMap;
use spl::ast::{Expr, Global, Mode, Program, Stmt, Type, Variable};
use spl::{Code, Name, Span};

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
    for index in 0..checker.procedures.len() {
        checker.procedure(index);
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

    fn fits(self, expected: Ty) -> bool {
        self == expected || self == Ty::BOTTOM || expected == Ty::BOTTOM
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
    locals: FxHashMap<Name, Ty>,
    synonyms: Vec<Synonym<'a>>,
    procedures: Vec<Procedure<'a>>,
    parameters: Vec<(Ty, Mode)>,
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
            self.parameters.push((ty, param.mode));
        }
    }

    fn procedure(&mut self, index: usize) {
        let Procedure { params, locals, body, first_parameter, .. } = self.procedures[index];
        self.locals.clear();
        for (offset, param) in params.iter().enumerate() {
            self.bind(param, self.parameters[first_parameter + offset].0);
        }
        for local in locals {
            let ty = self.ty(&local.ty);
            self.bind(local, ty);
        }
        body.iter().for_each(|statement| self.statement(statement));
    }

    fn bind(&mut self, variable: &Variable, ty: Ty) {
        if let Some(first) = self.locals.insert(variable.name, ty) {
            self.locals.insert(variable.name, first);
            self.report(Code::DuplicateDeclaration, variable.span);
        }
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

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Skip { .. } => {}
            Stmt::Block { body, .. } => body.iter().for_each(|inner| self.statement(inner)),
            Stmt::Assign { target, value, .. } => {
                let (target_ty, value_ty) = (self.expression(target), self.expression(value));
                if !target_ty.fits(Ty::INT) {
                    self.report(Code::AssignmentType, span_of(target));
                } else if !value_ty.fits(Ty::INT) {
                    self.report(Code::AssignmentType, span_of(value));
                }
            }
            Stmt::Call { name, args, span } => self.call(*name, args, *span),
            Stmt::If { condition, then, otherwise, .. } => {
                self.expect(condition, Ty::BOOL, Code::IfCondition);
                self.statement(then);
                if let Some(otherwise) = otherwise {
                    self.statement(otherwise);
                }
            }
            Stmt::While { condition, body, .. } => {
                self.expect(condition, Ty::BOOL, Code::WhileCondition);
                self.statement(body);
            }
        }
    }

    fn call(&mut self, name: Name, args: &[Expr], span: Span) {
        let code = match self.globals.get(&name) {
            _ if self.locals.contains_key(&name) => Code::NotAProcedure,
            Some(&Meaning::Procedure(index)) => {
                let callee = &self.procedures[index as usize];
                if callee.params.len() == args.len() {
                    return self.arguments(args, callee.first_parameter);
                }
                Code::ArgumentCount
            }
            Some(Meaning::Synonym(_)) => Code::NotAProcedure,
            None => Code::UndefinedName,
        };
        self.report(code, span);
        for arg in args {
            self.expression(arg);
        }
    }

    fn arguments(&mut self, args: &[Expr], first_parameter: usize) {
        for (offset, arg) in args.iter().enumerate() {
            let (ty, mode) = self.parameters[first_parameter + offset];
            self.expect(arg, ty, Code::ArgumentType);
            if mode == Mode::Ref && !matches!(arg, Expr::Var { .. } | Expr::Access { .. }) {
                self.report(Code::ArgumentNotAVariable, span_of(arg));
            }
        }
    }

    fn expression(&mut self, expression: &Expr) -> Ty {
        match expression {
            Expr::Int { .. } => Ty::INT,
            Expr::Var { name, span } => match self.locals.get(name) {
                Some(&ty) => ty,
                None if self.globals.contains_key(name) => self.report(Code::NotAVariable, *span),
                None => self.report(Code::UndefinedName, *span),
            },
            Expr::Access { array, index, .. } => {
                let ty = self.expression(array);
                self.expect(index, Ty::INT, Code::IndexType);
                match self.elements.get(ty.0 as usize) {
                    Some(&element) => element,
                    None if ty == Ty::BOTTOM => Ty::BOTTOM,
                    None => self.report(Code::NotAnArray, span_of(array)),
                }
            }
            Expr::Arithmetic { left, right, .. } => {
                self.expect(left, Ty::INT, Code::OperandType);
                self.expect(right, Ty::INT, Code::OperandType);
                Ty::INT
            }
            Expr::Comparison { left, right, .. } => {
                self.expect(left, Ty::INT, Code::OperandType);
                self.expect(right, Ty::INT, Code::OperandType);
                Ty::BOOL
            }
            Expr::Negative { operand, .. } => {
                self.expect(operand, Ty::INT, Code::NegationType);
                Ty::INT
            }
        }
    }

    #[inline]
    fn expect(&mut self, expression: &Expr, expected: Ty, code: Code) {
        if !self.expression(expression).fits(expected) {
            self.report(code, span_of(expression));
        }
    }

    /// Returns the type of whatever is in error.
    #[cold]
    fn report(&mut self, code: Code, span: Span) -> Ty {
        self.findings.push(Finding::new(code, span));
        Ty::BOTTOM
    }
}

pub(super) fn span_of(expression: &Expr) -> Span {
    match *expression {
        Expr::Int { span, .. }
        | Expr::Var { span, .. }
        | Expr::Access { span, .. }
        | Expr::Arithmetic { span, .. }
        | Expr::Comparison { span, .. }
        | Expr::Negative { span, .. } => span,
    }
}
