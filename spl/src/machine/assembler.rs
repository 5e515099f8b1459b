//! Lays out statements, and links labels with each other and with the library.

use rustc_hash::FxHashMap;

use super::instruction::{Instruction, RETURN_ADDRESS};
use super::library::Procedure;
use super::statement::{self, Operation, Statement};
use super::{AssemblyError, Program};

/// How far into the library a procedure is assumed to start, since only the course's linker
/// knows. It leaves a branch into the library a reach of 32,000.
const LIBRARY_MARGIN: i64 = 767;
/// Keeps every index, the library's included, well within 32 bits.
const INSTRUCTION_LIMIT: usize = 1 << 30;

pub fn assemble(text: &str) -> Result<Program, AssemblyError> {
    let mut assembler = Assembler::default();
    for line in text.lines() {
        assembler.line += 1;
        statement::parse(line, |statement| assembler.accept(statement))
            .map_err(|cause| AssemblyError { line: assembler.line, cause })?;
    }
    assembler.link()
}

#[derive(Default)]
struct Assembler<'text> {
    line: usize,
    code: Vec<Instruction>,
    lines: Vec<u32>,
    /// The number of machine instructions so far, as the course's assembler would count them.
    address: i64,
    is_in_code: bool,
    is_aligned: bool,
    symbols: FxHashMap<&'text str, Symbol>,
    references: Vec<Reference<'text>>,
}

#[derive(Clone, Copy)]
enum Symbol {
    Label { line: usize, index: u32, address: i64 },
    Import { line: usize, procedure: Procedure },
}

struct Reference<'text> {
    name: &'text str,
    line: usize,
    purpose: Purpose,
}

enum Purpose {
    Export,
    Jump { index: usize },
    Branch { index: usize, next_address: i64 },
}

impl<'text> Assembler<'text> {
    fn accept(&mut self, statement: Statement<'text>) -> Result<(), String> {
        let line = self.line;
        match statement {
            Statement::Code => self.is_in_code = true,
            Statement::Align => self.is_aligned = self.is_in_code,
            Statement::Export(name) => self.refer_to(name, Purpose::Export),
            Statement::Import(name) => {
                let procedure = Procedure::named(name)
                    .ok_or_else(|| format!("the library has no `{name}` to import"))?;
                self.define(name, Symbol::Import { line, procedure })?;
            }
            Statement::Label(_) | Statement::Operation(_) if !self.is_aligned => {
                return Err("`.code` and then `.align 4` must come before any code".into());
            }
            Statement::Label(name) => {
                let index = self.code.len() as u32;
                let address = self.address;
                self.define(name, Symbol::Label { line, index, address })?;
            }
            Statement::Operation(operation) => self.emit(operation)?,
        }
        Ok(())
    }

    fn define(&mut self, name: &'text str, symbol: Symbol) -> Result<(), String> {
        match (self.symbols.insert(name, symbol), symbol) {
            (None, _) | (Some(Symbol::Import { .. }), Symbol::Import { .. }) => Ok(()),
            (Some(Symbol::Import { line, .. }), _) => {
                Err(format!("`{name}` is already imported on line {line}"))
            }
            (Some(Symbol::Label { line, .. }), _) => {
                Err(format!("`{name}` is already defined on line {line}"))
            }
        }
    }

    fn refer_to(&mut self, name: &'text str, purpose: Purpose) {
        self.references.push(Reference { name, line: self.line, purpose });
    }

    fn emit(&mut self, operation: Operation<'text>) -> Result<(), String> {
        let index = self.code.len();
        if index >= INSTRUCTION_LIMIT {
            return Err(format!("a program holds at most {INSTRUCTION_LIMIT} instructions"));
        }
        self.code.push(operation.instruction);
        if operation.sets_stack_pointer {
            self.code.push(Instruction::CheckStack);
        }
        self.lines.resize(self.code.len(), self.line as u32);
        self.address += operation.size;
        match operation.label {
            Some(name) if operation.is_conditional => {
                self.refer_to(name, Purpose::Branch { index, next_address: self.address });
            }
            Some(name) => self.refer_to(name, Purpose::Jump { index }),
            None => {}
        }
        Ok(())
    }

    fn link(mut self) -> Result<Program, AssemblyError> {
        self.code.push(Instruction::EndOfCode);
        self.lines.push(self.lines.last().copied().unwrap_or(0));
        let library_start = self.code.len() as u32;
        let start_of = |procedure: Procedure| library_start + 2 * procedure as u32;
        for (_, procedure) in Procedure::ALL {
            self.code.push(Instruction::Library(procedure));
            self.code.push(Instruction::JumpToRegister(RETURN_ADDRESS));
        }
        self.lines.resize(self.code.len(), 0);

        let mut entry = None;
        for Reference { name, line, purpose } in self.references {
            let refuse = |cause: String| Err(AssemblyError { line, cause });
            let is_in_library = Procedure::named(name).is_some();
            let (target, address) = match self.symbols.get(name) {
                Some(&Symbol::Label { index, address, .. }) => (index, address),
                // A branch leaves no return address, so each gets a copy that has its line.
                Some(&Symbol::Import { procedure: procedure @ Procedure::IndexError, .. }) => {
                    let copy = Instruction::Library(procedure);
                    let target = append(&mut self.code, &mut self.lines, copy, line);
                    (target, self.address + LIBRARY_MARGIN)
                }
                Some(&Symbol::Import { procedure, .. }) => {
                    (start_of(procedure), self.address + LIBRARY_MARGIN)
                }
                None if is_in_library => return refuse(format!("`.import {name}` is missing")),
                None => return refuse(format!("label `{name}` is not defined")),
            };
            match purpose {
                Purpose::Export if is_in_library => {
                    return refuse(format!("the library already exports `{name}`"));
                }
                Purpose::Export if name == "main" => entry = Some(target),
                Purpose::Export => {}
                Purpose::Branch { next_address, .. }
                    if i16::try_from(address - next_address).is_err() =>
                {
                    let distance = (address - next_address).abs();
                    return refuse(format!(
                        "`{name}` is out of a conditional branch's reach, \
                         {distance} machine instructions away"
                    ));
                }
                Purpose::Jump { index } | Purpose::Branch { index, .. } => {
                    let target = match self.code[index] {
                        Instruction::Call(_) => target,
                        _ if target as usize > index => target,
                        Instruction::Jump(_) => {
                            self.code[index] = Instruction::JumpBack(target);
                            continue;
                        }
                        _ => append(
                            &mut self.code,
                            &mut self.lines,
                            Instruction::JumpBack(target),
                            line,
                        ),
                    };
                    if let Some(slot) = self.code[index].target_mut() {
                        *slot = target;
                    }
                }
            }
        }
        let entry = entry.ok_or_else(|| AssemblyError {
            line: self.line.max(1),
            cause: "`.export main` is missing".into(),
        })?;
        Ok(Program { code: self.code, lines: self.lines, entry, exit: start_of(Procedure::Exit) })
    }
}

/// Puts `instruction` behind the library, and gives its index.
fn append(
    code: &mut Vec<Instruction>,
    lines: &mut Vec<u32>,
    instruction: Instruction,
    line: usize,
) -> u32 {
    code.push(instruction);
    lines.push(line as u32);
    code.len() as u32 - 1
}
