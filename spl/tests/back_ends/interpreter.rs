//! What a valid program means, read off its plain syntax tree. It shares no code with the aspects.

use std::collections::HashMap;

use spl::Name;
use spl::ast::{Expr, Global, Mode, Operator, Program, Relation, Stmt, Type};

use crate::targets::Outcome;

type Fault = &'static str;
/// An index into the memory, and the type of what starts there.
type Place<'p> = (usize, &'p Type);
type Scope<'p> = HashMap<Name, Place<'p>>;

pub fn interpret(text: &str) -> Outcome {
    let program: Program = spl::parse(text).unwrap();
    let globals = program.globals.iter().map(|global| match global {
        Global::Type { name, .. } | Global::Proc { name, .. } => (*name, global),
    });
    let mut run = Run { globals: globals.collect(), memory: Vec::new(), output: Vec::new() };
    let fault = run.call(Name::new("main"), &[], &Scope::new()).err();
    Outcome::new(&run.output, fault)
}

struct Run<'p> {
    globals: HashMap<Name, &'p Global>,
    memory: Vec<i32>,
    output: Vec<u8>,
}

impl<'p> Run<'p> {
    fn call(&mut self, name: Name, args: &[Expr], caller: &Scope<'p>) -> Result<(), Fault> {
        let Some(Global::Proc { params, locals, body, .. }) = self.globals.get(&name) else {
            let value = self.value(&args[0], caller)?;
            match name.as_str() {
                "printi" => self.output.extend(value.to_string().bytes()),
                "printc" => self.output.push(value as u8),
                other => panic!("the interpreter lacks {other}"),
            }
            return Ok(());
        };
        let mut scope = Scope::new();
        let start = self.memory.len();
        for (param, arg) in params.iter().zip(args) {
            let address = if param.mode == Mode::Ref {
                self.place(arg, caller)?.0
            } else {
                self.memory.push(self.value(arg, caller)?);
                self.memory.len() - 1
            };
            scope.insert(param.name, (address, &param.ty));
        }
        for local in locals {
            scope.insert(local.name, (self.memory.len(), &local.ty));
            self.memory.resize(self.memory.len() + self.words(&local.ty), 0);
        }
        body.iter().try_for_each(|stmt| self.execute(stmt, &scope))?;
        self.memory.truncate(start);
        Ok(())
    }

    fn execute(&mut self, stmt: &Stmt, scope: &Scope<'p>) -> Result<(), Fault> {
        match stmt {
            Stmt::Skip { .. } => {}
            Stmt::Block { body, .. } => body.iter().try_for_each(|it| self.execute(it, scope))?,
            Stmt::Assign { target, value, .. } => {
                let (address, _) = self.place(target, scope)?;
                self.memory[address] = self.value(value, scope)?;
            }
            Stmt::Call { name, args, .. } => self.call(*name, args, scope)?,
            Stmt::If { condition, then, otherwise, .. } => {
                if self.value(condition, scope)? == 1 {
                    self.execute(then, scope)?;
                } else if let Some(otherwise) = otherwise {
                    self.execute(otherwise, scope)?;
                }
            }
            Stmt::While { condition, body, .. } => {
                while self.value(condition, scope)? == 1 {
                    self.execute(body, scope)?;
                }
            }
        }
        Ok(())
    }

    fn value(&self, expr: &Expr, scope: &Scope<'p>) -> Result<i32, Fault> {
        Ok(match expr {
            Expr::Int { value, .. } => *value,
            Expr::Var { .. } | Expr::Access { .. } => self.memory[self.place(expr, scope)?.0],
            Expr::Negative { operand, .. } => self.value(operand, scope)?.wrapping_neg(),
            Expr::Arithmetic { op, left, right, .. } => {
                let left = self.value(left, scope)?;
                let right = self.value(right, scope)?;
                match op {
                    Operator::Add => left.wrapping_add(right),
                    Operator::Sub => left.wrapping_sub(right),
                    Operator::Mul => left.wrapping_mul(right),
                    Operator::Div if right == 0 => return Err("division by zero"),
                    Operator::Div => left.wrapping_div(right),
                }
            }
            Expr::Comparison { op, left, right, .. } => {
                let order = self.value(left, scope)?.cmp(&self.value(right, scope)?);
                i32::from(match op {
                    Relation::Eq => order.is_eq(),
                    Relation::Ne => order.is_ne(),
                    Relation::Lt => order.is_lt(),
                    Relation::Le => order.is_le(),
                    Relation::Gt => order.is_gt(),
                    Relation::Ge => order.is_ge(),
                })
            }
        })
    }

    fn place(&self, expr: &Expr, scope: &Scope<'p>) -> Result<Place<'p>, Fault> {
        match expr {
            Expr::Var { name, .. } => Ok(scope[name]),
            Expr::Access { array, index, .. } => {
                let (start, ty) = self.place(array, scope)?;
                let (length, element) = self.as_array(ty).unwrap();
                let index = usize::try_from(self.value(index, scope)?).ok();
                let index = index.filter(|&index| index < length).ok_or("index out of bounds")?;
                Ok((start + index * self.words(element), element))
            }
            _ => panic!("{expr:?} is no place"),
        }
    }

    fn words(&self, ty: &'p Type) -> usize {
        self.as_array(ty).map_or(1, |(length, element)| length * self.words(element))
    }

    fn as_array(&self, ty: &'p Type) -> Option<(usize, &'p Type)> {
        match ty {
            Type::Array { length, element, .. } => Some((*length as usize, element)),
            Type::Named { name, .. } => match self.globals.get(name)? {
                Global::Type { ty, .. } => self.as_array(ty),
                Global::Proc { .. } => None,
            },
            _ => None,
        }
    }
}
