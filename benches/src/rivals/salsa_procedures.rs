//! An incremental checker as salsa is meant to be used: a query for each declaration, with the
//! handwritten pass inside it.
//!
//! Headings are kept apart from bodies and are more durable, so that after an edit to a body salsa
//! need not look into the scope, the types or the signatures.

use rustc_hash::FxHashMap;
use salsa::{Database as Db, DatabaseImpl, Durability, Setter};
use spl::ast::{Global, Mode, Program, Stmt, Type, Variable};
use spl::{Code, Name, Span};

use super::bodies::{self, Globals, Locals};
use crate::findings::Finding;

/// A program with a salsa input for each declaration.
pub struct Database {
    db: DatabaseImpl,
    written: Vec<Item>,
}

impl Database {
    /// Takes `program` over. No query runs yet.
    pub fn new(program: Program) -> Self {
        let db = DatabaseImpl::new();
        let item = |global: Global| {
            let (name, span, heading, locals, body) = match global {
                Global::Type { name, ty, span, .. } => {
                    (name, span, Heading::Synonym(ty), Vec::new(), Vec::new())
                }
                Global::Proc { name, params, locals, body, span, .. } => {
                    (name, span, Heading::Procedure(params), locals, body)
                }
            };
            Item::builder(name, span, heading, locals, body)
                .durability(Durability::MEDIUM)
                .body_durability(Durability::LOW)
                .new(&db)
        };
        let mut items: Vec<_> = spl::predefined::declarations().into_iter().map(item).collect();
        let written: Vec<_> = program.globals.into_iter().map(item).collect();
        items.extend(&written);
        let _ = File::builder(items, program.span).durability(Durability::MEDIUM).new(&db);
        Database { db, written }
    }

    /// All the name and type errors.
    pub fn check(&self) -> Vec<Finding> {
        errors(&self.db).clone()
    }

    /// The statements of the declaration at `index` in the program.
    pub fn body(&self, index: usize) -> &[Stmt] {
        self.written[index].body(&self.db)
    }

    /// Gives that declaration other statements, and returns the old ones.
    pub fn set_body(&mut self, index: usize, body: Vec<Stmt>) -> Vec<Stmt> {
        self.written[index].set_body(&mut self.db).to(body)
    }
}

#[salsa::input(singleton)]
struct File {
    items: Vec<Item>,
    #[returns(copy)]
    span: Span,
}

#[salsa::input]
struct Item {
    #[returns(copy)]
    name: Name,
    #[returns(copy)]
    span: Span,
    heading: Heading,
    locals: Vec<Variable>,
    body: Vec<Stmt>,
}

enum Heading {
    Synonym(Type),
    Procedure(Vec<Variable>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, salsa::SalsaValue)]
enum Ty<'db> {
    Int,
    Bool,
    Bottom,
    Array(Array<'db>),
}

/// Each `array` in the text is a type of its own.
#[salsa::interned]
struct Array<'db> {
    span: Span,
    #[returns(copy)]
    element: Ty<'db>,
}

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Synonym(Item),
    Procedure(Item),
}

#[derive(PartialEq)]
struct Scope {
    meanings: FxHashMap<Name, Meaning>,
    findings: Vec<Finding>,
}

#[derive(PartialEq, salsa::SalsaValue)]
struct Signature<'db> {
    parameters: Vec<(Ty<'db>, bool)>,
    findings: Vec<Finding>,
}

#[salsa::tracked]
fn errors(db: &dyn Db) -> Vec<Finding> {
    let mut findings = declaration_errors(db).clone();
    for &procedure in procedures(db) {
        findings.extend(procedure_errors(db, procedure));
    }
    findings
}

#[salsa::tracked]
fn procedures(db: &dyn Db) -> Vec<Item> {
    let items = File::get(db).items(db).iter().copied();
    items.filter(|item| matches!(item.heading(db), Heading::Procedure(_))).collect()
}

#[salsa::tracked]
fn scope(db: &dyn Db) -> Scope {
    let mut scope = Scope { meanings: FxHashMap::default(), findings: Vec::new() };
    for &item in File::get(db).items(db) {
        let meaning = match item.heading(db) {
            Heading::Synonym(_) => Meaning::Synonym(item),
            Heading::Procedure(_) => Meaning::Procedure(item),
        };
        if *scope.meanings.entry(item.name(db)).or_insert(meaning) != meaning {
            scope.findings.push(Finding::new(Code::DuplicateDeclaration, item.span(db)));
        }
    }
    scope
}

/// The errors that no body has a part in.
#[salsa::tracked]
fn declaration_errors(db: &dyn Db) -> Vec<Finding> {
    let file = File::get(db);
    let context = Context::new(db);
    let mut findings = context.scope.findings.clone();
    for &item in file.items(db) {
        match item.heading(db) {
            Heading::Synonym(_) if synonym(db, item).is_none() => {
                findings.push(Finding::new(Code::CyclicType, item.span(db)));
            }
            Heading::Synonym(ty) => _ = context.ty(ty, &mut findings),
            Heading::Procedure(_) => findings.extend(&signature(db, item).findings),
        }
    }
    findings.extend(match context.scope.meanings.get(&Name::new("main")) {
        Some(&Meaning::Procedure(main)) if signature(db, main).parameters.is_empty() => None,
        Some(Meaning::Procedure(main)) => {
            Some(Finding::new(Code::MainHasParameters, main.span(db)))
        }
        Some(Meaning::Synonym(main)) => Some(Finding::new(Code::MainNotAProcedure, main.span(db))),
        None => Some(Finding::new(Code::MainMissing, file.span(db))),
    });
    findings
}

/// `None` on a cycle.
#[salsa::tracked(returns(copy), cycle_result = |_, _, _| None)]
fn synonym<'db>(db: &'db dyn Db, item: Item) -> Option<Ty<'db>> {
    let Heading::Synonym(ty) = item.heading(db) else { return None };
    Some(Context::new(db).ty(ty, &mut Vec::new()))
}

#[salsa::tracked]
fn signature<'db>(db: &'db dyn Db, item: Item) -> Signature<'db> {
    let context = Context::new(db);
    let mut signature = Signature { parameters: Vec::new(), findings: Vec::new() };
    for param in written_parameters(db, item) {
        let ty = context.ty(&param.ty, &mut signature.findings);
        if param.mode == Mode::Val && matches!(ty, Ty::Array(_)) {
            signature.findings.push(Finding::new(Code::ArrayByValue, param.span));
        }
        signature.parameters.push((ty, param.mode == Mode::Ref));
    }
    signature
}

#[salsa::tracked]
fn procedure_errors(db: &dyn Db, item: Item) -> Vec<Finding> {
    let context = Context::new(db);
    let mut locals = Locals::default();
    let mut findings = Vec::new();
    for (param, &(ty, _)) in
        written_parameters(db, item).iter().zip(&signature(db, item).parameters)
    {
        bodies::bind(&mut locals, param, ty, &mut findings);
    }
    for local in item.locals(db) {
        let ty = context.ty(&local.ty, &mut findings);
        bodies::bind(&mut locals, local, ty, &mut findings);
    }
    bodies::check(item.body(db), &context, &locals, &mut findings);
    findings
}

fn written_parameters(db: &dyn Db, item: Item) -> &[Variable] {
    match item.heading(db) {
        Heading::Procedure(params) => params,
        Heading::Synonym(_) => &[],
    }
}

struct Context<'db> {
    db: &'db dyn Db,
    scope: &'db Scope,
}

impl<'db> Context<'db> {
    fn new(db: &'db dyn Db) -> Self {
        Context { db, scope: scope(db) }
    }

    fn ty(&self, ty: &Type, findings: &mut Vec<Finding>) -> Ty<'db> {
        match *ty {
            Type::Named { name, span } => {
                let code = match self.scope.meanings.get(&name) {
                    Some(&Meaning::Synonym(item)) => {
                        return synonym(self.db, item).unwrap_or(Ty::Bottom);
                    }
                    Some(Meaning::Procedure(_)) => Code::NotAType,
                    None => Code::UndefinedName,
                };
                findings.push(Finding::new(code, span));
                Ty::Bottom
            }
            Type::Array { ref element, span, .. } => {
                Ty::Array(Array::new(self.db, span, self.ty(element, findings)))
            }
            Type::Int => Ty::Int,
            Type::Bool => Ty::Bool,
            Type::Bottom => Ty::Bottom,
        }
    }
}

impl<'db> Globals for Context<'db> {
    type Ty = Ty<'db>;
    const INT: Ty<'db> = Ty::Int;
    const BOOL: Ty<'db> = Ty::Bool;
    const BOTTOM: Ty<'db> = Ty::Bottom;

    fn declares(&self, name: Name) -> bool {
        self.scope.meanings.contains_key(&name)
    }

    fn parameters(&self, name: Name) -> Option<&[(Ty<'db>, bool)]> {
        let &Meaning::Procedure(item) = self.scope.meanings.get(&name)? else { return None };
        Some(&signature(self.db, item).parameters)
    }

    fn element(&self, array: Ty<'db>) -> Option<Ty<'db>> {
        let Ty::Array(array) = array else { return None };
        Some(array.element(self.db))
    }
}
