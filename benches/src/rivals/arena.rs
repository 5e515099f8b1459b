//! A program as one vector in preorder: what one would write to get parents and node numbers.

use spl::ast::{Expr, Global, Mode, Operator, Program, Relation, Stmt, Type, Variable};
use spl::{Name, Span};

/// All that the parser's tree holds. A node's first child follows it.
#[derive(Debug, Default)]
pub struct Arena {
    /// The root comes first.
    pub nodes: Vec<Node>,
    /// Where each declaration's name stands, in order.
    pub name_spans: Vec<Span>,
}

/// A node with its place in the tree.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// Its variant and data.
    pub kind: Kind,
    /// The root is its own parent.
    pub parent: u32,
    /// The number after that of its last descendant.
    pub end: u32,
    /// Its text.
    pub span: Span,
}

/// A variant of [`spl::ast`], without its children.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the variants are those of the AST")]
pub enum Kind {
    Program,
    Synonym(Name),
    Proc(Name),
    Variable(Name, Mode),
    NamedType(Name),
    ArrayType(u32),
    IntType,
    BoolType,
    BottomType,
    Skip,
    Block,
    Assign,
    Call(Name),
    If,
    While,
    Int(i32),
    Var(Name),
    Access,
    Arithmetic(Operator),
    Comparison(Relation),
    Negative,
}

impl Arena {
    /// Takes `program` over.
    pub fn new(program: Program) -> Self {
        let mut arena = Arena::default();
        arena.branch(Kind::Program, 0, program.span, |arena, root| {
            program.globals.into_iter().for_each(|global| arena.global(global, root));
        });
        arena
    }

    /// The node with this number.
    pub fn at(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    /// The numbers of a node's children.
    pub fn children(&self, node: u32) -> impl Iterator<Item = u32> + Clone {
        let end = self.at(node).end;
        let within = move |child: u32| (child < end).then_some(child);
        std::iter::successors(within(node + 1), move |&child| within(self.at(child).end))
    }

    fn leaf(&mut self, kind: Kind, parent: u32, span: Span) {
        self.nodes.push(Node { kind, parent, end: self.nodes.len() as u32 + 1, span });
    }

    fn branch(&mut self, kind: Kind, parent: u32, span: Span, fill: impl FnOnce(&mut Self, u32)) {
        let node = self.nodes.len();
        self.leaf(kind, parent, span);
        fill(self, node as u32);
        self.nodes[node].end = self.nodes.len() as u32;
    }

    fn global(&mut self, global: Global, parent: u32) {
        match global {
            Global::Type { name, ty, span, name_span } => {
                self.name_spans.push(name_span);
                self.branch(Kind::Synonym(name), parent, span, |arena, node| arena.ty(ty, node));
            }
            Global::Proc { name, params, locals, body, span, name_span } => {
                self.name_spans.push(name_span);
                self.branch(Kind::Proc(name), parent, span, |arena, node| {
                    params.into_iter().chain(locals).for_each(|each| arena.variable(each, node));
                    arena.statements(body, node);
                });
            }
        }
    }

    fn variable(&mut self, variable: Variable, parent: u32) {
        let Variable { mode, name, ty, span, name_span } = variable;
        self.name_spans.push(name_span);
        self.branch(Kind::Variable(name, mode), parent, span, |arena, node| arena.ty(ty, node));
    }

    fn ty(&mut self, ty: Type, parent: u32) {
        match ty {
            Type::Named { name, span } => self.leaf(Kind::NamedType(name), parent, span),
            Type::Array { length, element, span } => {
                self.branch(Kind::ArrayType(length), parent, span, |arena, node| {
                    arena.ty(*element, node)
                });
            }
            Type::Int => self.leaf(Kind::IntType, parent, Span::default()),
            Type::Bool => self.leaf(Kind::BoolType, parent, Span::default()),
            Type::Bottom => self.leaf(Kind::BottomType, parent, Span::default()),
        }
    }

    fn statements(&mut self, statements: Vec<Stmt>, parent: u32) {
        statements.into_iter().for_each(|statement| self.statement(statement, parent));
    }

    fn statement(&mut self, statement: Stmt, parent: u32) {
        match statement {
            Stmt::Skip { span } => self.leaf(Kind::Skip, parent, span),
            Stmt::Block { body, span } => {
                self.branch(Kind::Block, parent, span, |arena, node| arena.statements(body, node));
            }
            Stmt::Assign { target, value, span } => {
                self.pair(Kind::Assign, parent, span, target, value)
            }
            Stmt::Call { name, args, span } => {
                self.branch(Kind::Call(name), parent, span, |arena, node| {
                    args.into_iter().for_each(|arg| arena.expression(arg, node));
                });
            }
            Stmt::If { condition, then, otherwise, span } => {
                self.branch(Kind::If, parent, span, |arena, node| {
                    arena.expression(condition, node);
                    arena.statement(*then, node);
                    if let Some(otherwise) = otherwise {
                        arena.statement(*otherwise, node);
                    }
                });
            }
            Stmt::While { condition, body, span } => {
                self.branch(Kind::While, parent, span, |arena, node| {
                    arena.expression(condition, node);
                    arena.statement(*body, node);
                });
            }
        }
    }

    fn expression(&mut self, expression: Expr, parent: u32) {
        match expression {
            Expr::Int { value, span } => self.leaf(Kind::Int(value), parent, span),
            Expr::Var { name, span } => self.leaf(Kind::Var(name), parent, span),
            Expr::Access { array, index, span } => {
                self.pair(Kind::Access, parent, span, *array, *index)
            }
            Expr::Arithmetic { op, left, right, span } => {
                self.pair(Kind::Arithmetic(op), parent, span, *left, *right)
            }
            Expr::Comparison { op, left, right, span } => {
                self.pair(Kind::Comparison(op), parent, span, *left, *right)
            }
            Expr::Negative { operand, span } => {
                self.branch(Kind::Negative, parent, span, |arena, node| {
                    arena.expression(*operand, node)
                });
            }
        }
    }

    #[inline]
    fn pair(&mut self, kind: Kind, parent: u32, span: Span, left: Expr, right: Expr) {
        self.branch(kind, parent, span, |arena, node| {
            arena.expression(left, node);
            arena.expression(right, node);
        });
    }
}
