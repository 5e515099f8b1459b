//! SPL's aspects on salsa: a query for each attribute instance that they cache.
//!
//! The tree is plain data in the database, so that reading it records no dependency, and what the
//! aspects leave uncached is a plain function.

use rustc_hash::FxHashMap;
use spl::ast::{Mode, Program};
use spl::{Code, Name};

use super::arena::{Arena, Kind};
use crate::findings::Finding;

/// A program, and a salsa input for each of its nodes.
#[salsa::db]
pub struct Database {
    storage: salsa::Storage<Self>,
    tree: Tree,
}

impl Database {
    /// Takes `program` over. No query runs yet.
    pub fn new(mut program: Program) -> Self {
        program.globals.splice(..0, spl::predefined::declarations());
        let tree = Tree { arena: Arena::new(program), keys: Vec::new() };
        let mut db = Database { storage: salsa::Storage::default(), tree };
        db.tree.keys = (0..db.tree.arena.at(ROOT).end).map(|node| Key::new(&db, node)).collect();
        db
    }

    /// All the name and type errors.
    pub fn check(&self) -> Vec<Finding> {
        [name_errors(self).as_slice(), type_errors(self)].concat()
    }
}

const ROOT: u32 = 0;

struct Tree {
    arena: Arena,
    keys: Vec<Key>,
}

impl Tree {
    fn key(&self, node: u32) -> Key {
        self.keys[node as usize]
    }

    fn kind(&self, node: u32) -> Kind {
        self.arena.at(node).kind
    }

    fn second_child(&self, node: u32) -> u32 {
        self.arena.at(node + 1).end
    }

    fn parameters(&self, procedure: u32) -> impl Iterator<Item = (u32, Mode)> + Clone {
        self.arena.children(procedure).map_while(|child| match self.kind(child) {
            Kind::Variable(_, mode) if mode != Mode::Var => Some((child, mode)),
            _ => None,
        })
    }
}

#[salsa::db]
trait Db: salsa::Database {
    fn tree(&self) -> &Tree;
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn tree(&self) -> &Tree {
        &self.tree
    }
}

#[salsa::input]
struct Key {
    #[returns(copy)]
    node: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ty {
    Int,
    Bool,
    Bottom,
    Array(u32),
}

impl Ty {
    fn fits(self, expected: Ty) -> bool {
        self == expected || self == Ty::Bottom || expected == Ty::Bottom
    }
}

#[salsa::tracked]
fn bindings(db: &dyn Db, scope: Key) -> FxHashMap<Name, u32> {
    let tree = db.tree();
    let declarations = tree.arena.children(scope.node(db));
    let mut bindings = FxHashMap::default();
    for declaration in declarations {
        let (Kind::Synonym(name) | Kind::Proc(name) | Kind::Variable(name, _)) =
            tree.kind(declaration)
        else {
            break;
        };
        bindings.entry(name).or_insert(declaration);
    }
    bindings
}

fn lookup_in_scope(db: &dyn Db, scope: Key, name: Name) -> Option<u32> {
    bindings(db, scope).get(&name).copied()
}

#[salsa::tracked(returns(copy))]
fn decl(db: &dyn Db, key: Key) -> Option<u32> {
    let tree = db.tree();
    let mut node = key.node(db);
    let global = |name: Name| lookup_in_scope(db, tree.key(ROOT), name);
    match tree.kind(node) {
        Kind::NamedType(name) => global(name),
        Kind::Var(name) | Kind::Call(name) => {
            while !matches!(tree.kind(node), Kind::Proc(_)) {
                node = tree.arena.at(node).parent;
            }
            lookup_in_scope(db, tree.key(node), name).or_else(|| global(name))
        }
        _ => None,
    }
}

#[salsa::tracked(returns(copy))]
fn base(db: &dyn Db, key: Key) -> Option<u32> {
    let tree = db.tree();
    let node = key.node(db);
    match tree.kind(node) {
        Kind::NamedType(_) => {
            decl(db, key).filter(|&decl| matches!(tree.kind(decl), Kind::Synonym(_)))
        }
        Kind::ArrayType(_) => base(db, tree.key(node + 1)),
        _ => None,
    }
}

/// Follows the bases. Salsa gives the other answer to those that it finds on a cycle.
#[salsa::tracked(returns(copy), cycle_result = |_, _, _| true)]
fn is_cyclic(db: &dyn Db, synonym: Key) -> bool {
    let tree = db.tree();
    if let Some(base) = base(db, tree.key(synonym.node(db) + 1)) {
        is_cyclic(db, tree.key(base));
    }
    false
}

#[salsa::tracked(returns(copy))]
fn substitution(db: &dyn Db, named: Key) -> Ty {
    let synonym = base(db, named).filter(|&synonym| !is_cyclic(db, db.tree().key(synonym)));
    synonym.map_or(Ty::Bottom, |synonym| child_type(db, synonym))
}

/// The type of a synonym or a variable, or an array's element type.
fn child_type(db: &dyn Db, parent: u32) -> Ty {
    let tree = db.tree();
    let node = parent + 1;
    match tree.kind(node) {
        Kind::NamedType(_) => substitution(db, tree.key(node)),
        Kind::ArrayType(_) => Ty::Array(node),
        Kind::IntType => Ty::Int,
        Kind::BoolType => Ty::Bool,
        _ => Ty::Bottom,
    }
}

fn ty(db: &dyn Db, node: u32) -> Ty {
    let tree = db.tree();
    match tree.kind(node) {
        Kind::Comparison(_) => Ty::Bool,
        Kind::Var(_) => match decl(db, tree.key(node)) {
            Some(decl) if matches!(tree.kind(decl), Kind::Variable(..)) => child_type(db, decl),
            _ => Ty::Bottom,
        },
        Kind::Access => match array_type(db, tree.key(node)) {
            Ty::Array(array) => child_type(db, array),
            _ => Ty::Bottom,
        },
        _ => Ty::Int,
    }
}

#[salsa::tracked(returns(copy))]
fn array_type(db: &dyn Db, access: Key) -> Ty {
    ty(db, access.node(db) + 1)
}

#[salsa::tracked]
fn name_errors(db: &dyn Db) -> Vec<Finding> {
    let mut survey = Survey::new(db);
    (ROOT..survey.tree.arena.at(ROOT).end).for_each(|node| survey.names(node));
    survey.findings
}

#[salsa::tracked]
fn type_errors(db: &dyn Db) -> Vec<Finding> {
    let mut survey = Survey::new(db);
    (ROOT..survey.tree.arena.at(ROOT).end).for_each(|node| survey.types(node));
    survey.findings
}

/// The contributions of each node to a collection.
struct Survey<'db> {
    db: &'db dyn Db,
    tree: &'db Tree,
    findings: Vec<Finding>,
}

impl<'db> Survey<'db> {
    fn new(db: &'db dyn Db) -> Self {
        Survey { db, tree: db.tree(), findings: Vec::new() }
    }

    fn names(&mut self, node: u32) {
        let db = self.db;
        let tree = self.tree;
        match tree.kind(node) {
            Kind::NamedType(_) | Kind::Call(_) | Kind::Var(_) => {
                self.require(decl(db, tree.key(node)).is_some(), Code::UndefinedName, node);
            }
            Kind::Synonym(name) | Kind::Proc(name) | Kind::Variable(name, _) => {
                let first = lookup_in_scope(db, tree.key(tree.arena.at(node).parent), name);
                self.require(first == Some(node), Code::DuplicateDeclaration, node);
            }
            _ => {}
        }
    }

    fn types(&mut self, node: u32) {
        let db = self.db;
        let tree = self.tree;
        let first = node + 1;
        let declared = || decl(db, tree.key(node)).map(|decl| tree.kind(decl));
        match tree.kind(node) {
            Kind::Program => self.main(),
            Kind::Synonym(_) => {
                self.require(!is_cyclic(db, tree.key(node)), Code::CyclicType, node)
            }
            Kind::NamedType(_) => {
                let holds = matches!(declared(), None | Some(Kind::Synonym(_)));
                self.require(holds, Code::NotAType, node);
            }
            Kind::Variable(_, Mode::Val) => {
                let is_array = matches!(child_type(db, node), Ty::Array(_));
                self.require(!is_array, Code::ArrayByValue, node);
            }
            Kind::Arithmetic(_) | Kind::Comparison(_) => {
                self.must_be(first, Ty::Int, Code::OperandType);
                self.must_be(tree.second_child(node), Ty::Int, Code::OperandType);
            }
            Kind::Negative => self.must_be(first, Ty::Int, Code::NegationType),
            Kind::Var(_) => {
                let holds = matches!(declared(), None | Some(Kind::Variable(..)));
                self.require(holds, Code::NotAVariable, node);
            }
            Kind::Access => {
                let holds = matches!(array_type(db, tree.key(node)), Ty::Array(_) | Ty::Bottom);
                self.require(holds, Code::NotAnArray, first);
                self.must_be(tree.second_child(node), Ty::Int, Code::IndexType);
            }
            Kind::If => self.must_be(first, Ty::Bool, Code::IfCondition),
            Kind::While => self.must_be(first, Ty::Bool, Code::WhileCondition),
            Kind::Assign => {
                let is_wrong = |&side: &u32| !ty(db, side).fits(Ty::Int);
                if let Some(side) = tree.arena.children(node).find(is_wrong) {
                    self.report(Code::AssignmentType, side);
                }
            }
            Kind::Call(_) => self.call(node),
            _ => {}
        }
    }

    fn main(&mut self) {
        match lookup_in_scope(self.db, self.tree.key(ROOT), Name::new("main")) {
            Some(main) if matches!(self.tree.kind(main), Kind::Proc(_)) => {
                let holds = self.tree.parameters(main).next().is_none();
                self.require(holds, Code::MainHasParameters, main);
            }
            Some(other) => self.report(Code::MainNotAProcedure, other),
            None => self.report(Code::MainMissing, ROOT),
        }
    }

    fn call(&mut self, node: u32) {
        let db = self.db;
        let tree = self.tree;
        let Some(callee) = decl(db, tree.key(node)) else { return };
        if !matches!(tree.kind(callee), Kind::Proc(_)) {
            return self.report(Code::NotAProcedure, node);
        }
        let args = tree.arena.children(node);
        let params = tree.parameters(callee);
        if args.clone().count() != params.clone().count() {
            return self.report(Code::ArgumentCount, node);
        }
        for (arg, (param, mode)) in args.zip(params) {
            self.must_be(arg, child_type(db, param), Code::ArgumentType);
            let is_place = matches!(tree.kind(arg), Kind::Var(_) | Kind::Access);
            self.require(is_place || mode != Mode::Ref, Code::ArgumentNotAVariable, arg);
        }
    }

    fn must_be(&mut self, expression: u32, expected: Ty, code: Code) {
        self.require(ty(self.db, expression).fits(expected), code, expression);
    }

    fn require(&mut self, holds: bool, code: Code, node: u32) {
        if !holds {
            self.report(code, node);
        }
    }

    fn report(&mut self, code: Code, node: u32) {
        self.findings.push(Finding::new(code, self.tree.arena.at(node).span));
    }
}
