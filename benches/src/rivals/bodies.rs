//! The recursive pass over a procedure's statements, for the rivals that check one at a time.

use rustc_hash::FxHashMap;
use spl::ast::{Expr, Stmt, Variable};
use spl::{Code, Name, Span};

use crate::findings::Finding;

/// What a body needs to know of the rest of the program.
pub(super) trait Globals {
    type Ty: Copy + Eq;
    const INT: Self::Ty;
    const BOOL: Self::Ty;
    const BOTTOM: Self::Ty;

    fn declares(&self, name: Name) -> bool;
    /// Each one's type and whether it is `ref`. `None` unless `name` is a procedure.
    fn parameters(&self, name: Name) -> Option<&[(Self::Ty, bool)]>;
    /// `None` unless `array` is one.
    fn element(&self, array: Self::Ty) -> Option<Self::Ty>;
}

pub(super) type Locals<Ty> = FxHashMap<Name, Ty>;

/// Of several variables with one name, the first wins.
pub(super) fn bind<Ty>(
    locals: &mut Locals<Ty>,
    variable: &Variable,
    ty: Ty,
    findings: &mut Vec<Finding>,
) {
    if let Some(first) = locals.insert(variable.name, ty) {
        locals.insert(variable.name, first);
        findings.push(Finding::new(Code::DuplicateDeclaration, variable.span));
    }
}

pub(super) fn check<G: Globals>(
    body: &[Stmt],
    globals: &G,
    locals: &Locals<G::Ty>,
    findings: &mut Vec<Finding>,
) {
    let mut pass = Pass { globals, locals, findings };
    body.iter().for_each(|statement| pass.statement(statement));
}

struct Pass<'a, G: Globals> {
    globals: &'a G,
    locals: &'a Locals<G::Ty>,
    findings: &'a mut Vec<Finding>,
}

impl<G: Globals> Pass<'_, G> {
    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Skip { .. } => {}
            Stmt::Block { body, .. } => body.iter().for_each(|inner| self.statement(inner)),
            Stmt::Assign { target, value, .. } => {
                let target_ty = self.expression(target);
                let value_ty = self.expression(value);
                if !Self::fits(target_ty, G::INT) {
                    self.report(Code::AssignmentType, span_of(target));
                } else if !Self::fits(value_ty, G::INT) {
                    self.report(Code::AssignmentType, span_of(value));
                }
            }
            Stmt::Call { name, args, span } => self.call(*name, args, *span),
            Stmt::If { condition, then, otherwise, .. } => {
                self.expect(condition, G::BOOL, Code::IfCondition);
                self.statement(then);
                if let Some(otherwise) = otherwise {
                    self.statement(otherwise);
                }
            }
            Stmt::While { condition, body, .. } => {
                self.expect(condition, G::BOOL, Code::WhileCondition);
                self.statement(body);
            }
        }
    }

    fn call(&mut self, name: Name, args: &[Expr], span: Span) {
        let code = match self.globals.parameters(name) {
            _ if self.locals.contains_key(&name) => Code::NotAProcedure,
            Some(params) if params.len() == args.len() => return self.arguments(args, params),
            Some(_) => Code::ArgumentCount,
            None if self.globals.declares(name) => Code::NotAProcedure,
            None => Code::UndefinedName,
        };
        self.report(code, span);
        for arg in args {
            self.expression(arg);
        }
    }

    fn arguments(&mut self, args: &[Expr], params: &[(G::Ty, bool)]) {
        for (arg, &(ty, is_ref)) in args.iter().zip(params) {
            self.expect(arg, ty, Code::ArgumentType);
            if is_ref && !matches!(arg, Expr::Var { .. } | Expr::Access { .. }) {
                self.report(Code::ArgumentNotAVariable, span_of(arg));
            }
        }
    }

    fn expression(&mut self, expression: &Expr) -> G::Ty {
        match expression {
            Expr::Int { .. } => G::INT,
            Expr::Var { name, span } => match self.locals.get(name) {
                Some(&ty) => ty,
                None if self.globals.declares(*name) => self.report(Code::NotAVariable, *span),
                None => self.report(Code::UndefinedName, *span),
            },
            Expr::Access { array, index, .. } => {
                let ty = self.expression(array);
                self.expect(index, G::INT, Code::IndexType);
                match self.globals.element(ty) {
                    Some(element) => element,
                    None if ty == G::BOTTOM => G::BOTTOM,
                    None => self.report(Code::NotAnArray, span_of(array)),
                }
            }
            Expr::Arithmetic { left, right, .. } => {
                self.expect(left, G::INT, Code::OperandType);
                self.expect(right, G::INT, Code::OperandType);
                G::INT
            }
            Expr::Comparison { left, right, .. } => {
                self.expect(left, G::INT, Code::OperandType);
                self.expect(right, G::INT, Code::OperandType);
                G::BOOL
            }
            Expr::Negative { operand, .. } => {
                self.expect(operand, G::INT, Code::NegationType);
                G::INT
            }
        }
    }

    #[inline]
    fn expect(&mut self, expression: &Expr, expected: G::Ty, code: Code) {
        if !Self::fits(self.expression(expression), expected) {
            self.report(code, span_of(expression));
        }
    }

    fn fits(ty: G::Ty, expected: G::Ty) -> bool {
        ty == expected || ty == G::BOTTOM || expected == G::BOTTOM
    }

    /// Returns the type of whatever is in error.
    #[cold]
    fn report(&mut self, code: Code, span: Span) -> G::Ty {
        self.findings.push(Finding::new(code, span));
        G::BOTTOM
    }
}

fn span_of(expression: &Expr) -> Span {
    match *expression {
        Expr::Int { span, .. }
        | Expr::Var { span, .. }
        | Expr::Access { span, .. }
        | Expr::Arithmetic { span, .. }
        | Expr::Comparison { span, .. }
        | Expr::Negative { span, .. } => span,
    }
}
