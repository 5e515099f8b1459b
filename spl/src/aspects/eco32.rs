//! Code for ECO32. `$25` is the frame pointer, `$29` the stack pointer and `$31` the return
//! address. `$8` to `$21` hold the temporaries, `$22` a reloaded one, and `$23` an array's bound.
//!
//! A conditional branch does not reach far, so here it only ever skips one `j`. An instruction
//! that may end in a fault has a label, by which `faults` finds its place in the source.

/// The program as ECO32 assembly.
#[rag_core::aspect(
    crate::ast,
    super::names::name_analysis,
    super::types::type_analysis,
    super::layout::frame_layout
)]
pub mod eco32_code {
    use std::collections::BTreeSet;

    use crate::Listing;
    use crate::aspects::layout::frame_layout::{LAST_IN_REGISTER, WORD, chain, divides, is_read};
    use crate::listing::listing;

    impl Program {
        /// The whole assembly file. It means something only if the program has no errors.
        #[syn]
        fn eco32(self) -> String {
            let imports = self.imports().iter().map(|name| listing![".import {name}"]);
            let header = listing![
                imports.collect::<Listing>(),
                ".import _indexError",
                ".code",
                ".align 4",
                ".export main",
                "main:",
                self.entry().map(|main| main.label()).map(|label| listing!["j {label}"]),
            ];
            header.text_with(self.procedures().into_iter().map(|procedure| procedure.assembly()))
        }

        /// The library's procedures that are called.
        #[coll]
        fn imports(self) -> BTreeSet<String>;
    }

    impl Global::Proc {
        /// Its text, which takes the frame, runs the body and gives the frame back.
        #[syn]
        fn assembly(self) -> String {
            let label = self.label();
            let size = self.frame_size();
            let saved_return = self.arguments_size();
            let saved_frame = self.arguments_size() + WORD;
            let code = listing![
                "",
                "{label}:",
                "sub $29,$29,{size}",
                "stw $25,$29,{saved_frame}",
                "stw $31,$29,{saved_return}",
                "add $25,$29,{size}",
                self.body().iter().map(|stmt| stmt.code()).collect::<Listing>(),
                "ldw $31,$29,{saved_return}",
                "ldw $25,$29,{saved_frame}",
                "add $29,$29,{size}",
                "jr $31",
            ];
            code.text_with([])
        }
    }

    impl Stmt {
        /// Runs it.
        #[syn(uncached)]
        fn code(self) -> Listing;
    }

    impl Stmt::Skip {
        fn code(self) -> Listing {
            listing![]
        }
    }

    impl Stmt::Block {
        fn code(self) -> Listing {
            self.body().iter().map(|stmt| stmt.code()).collect()
        }
    }

    impl Stmt::Assign {
        fn code(self) -> Listing {
            match self.target().frame_offset() {
                Some(offset) => listing![self.value().code(), "stw $9,$25,{offset}"],
                None => listing![self.target().address(), self.value().code(), "stw $9,$8,0"],
            }
        }
    }

    impl Stmt::Call {
        fn code(self) -> Listing {
            let arguments = self.passed().into_iter().zip(0..).map(|((arg, param), index)| {
                let code = if param.mode() == Mode::Ref { arg.address() } else { arg.code() };
                let offset = WORD * index;
                let input = is_read(arg).then(|| arg.label()).map(|it| listing!["{it}.input:"]);
                listing![code, "stw $8,$29,{offset}", input]
            });
            let label = self.callee().map(|callee| callee.label());
            listing![arguments.collect::<Listing>(), label.map(|label| listing!["jal {label}"])]
        }

        #[contributes(imports)]
        fn import(self) -> Option<String> {
            Some(self.callee().filter(|callee| callee.position().is_none())?.label().clone())
        }
    }

    impl Stmt::If {
        fn code(self) -> Listing {
            let label = self.condition().label();
            let rest = match self.otherwise() {
                Some(otherwise) => {
                    listing!["j {label}.end", "{label}.false:", otherwise.code(), "{label}.end:"]
                }
                None => listing!["{label}.false:"],
            };
            listing![self.condition().code(), self.then().code(), rest]
        }
    }

    impl Stmt::While {
        fn code(self) -> Listing {
            let label = self.condition().label();
            let test = self.condition().code();
            let body = self.body().code();
            listing!["{label}.loop:", test, body, "j {label}.loop", "{label}.false:"]
        }
    }

    impl Expr {
        /// The register of its temporary. The last one serves all that are left.
        #[syn(uncached)]
        fn register(self) -> i64 {
            8 + self.temporary().min(LAST_IN_REGISTER)
        }

        /// Puts its value in its register. A comparison has none, and jumps if it is false.
        #[syn(uncached)]
        fn code(self) -> Listing {
            let register = self.register();
            match self.frame_offset() {
                Some(offset) => listing!["ldw ${register},$25,{offset}"],
                None => listing![self.address(), "ldw ${register},${register},0"],
            }
        }

        /// Puts the address of a place in its register.
        #[syn(uncached)]
        fn address(self) -> Listing {
            listing![]
        }

        /// Its code as a second operand, and the register that holds the first one afterwards.
        #[syn(uncached)]
        fn code_as_second(self) -> (Listing, i64) {
            let register = self.register();
            let Some(slot) = self.spill_slot() else { return (self.code(), register - 1) };
            let offset = -self.procedure().locals_size() - WORD * slot;
            (listing!["stw ${register},$25,{offset}", self.code(), "ldw $22,$25,{offset}"], 22)
        }
    }

    impl Expr::Int {
        fn code(self) -> Listing {
            let register = self.register();
            let value = self.value();
            listing!["add ${register},$0,{value}"]
        }
    }

    impl Expr::Var {
        fn address(self) -> Listing {
            let Some(variable) = self.variable() else { return listing![] };
            let register = self.register();
            let offset = variable.offset();
            match variable.mode() {
                Mode::Ref => listing!["ldw ${register},$25,{offset}"],
                Mode::Val | Mode::Var => listing!["add ${register},$25,{offset}"],
            }
        }
    }

    impl Expr::Access {
        fn address(self) -> Listing {
            let register = self.register();
            let index = self.index().register();
            let (index_code, array) = self.index().code_as_second();
            let label = self.label();
            let last = self.bound() - 1;
            let size = self.ty().size();
            listing![
                self.array().address(),
                index_code,
                (last >= 0).then(|| listing!["add $23,$0,{last}", "bgeu $23,${index},{label}.ok"]),
                "{label}.index:",
                "j _indexError",
                "{label}.ok:",
                "mul ${index},${index},{size}",
                "add ${register},${array},${index}",
            ]
        }
    }

    impl Expr::Negative {
        fn code(self) -> Listing {
            let register = self.register();
            listing![self.operand().code(), "sub ${register},$0,${register}"]
        }
    }

    impl Expr::Arithmetic {
        fn code(self) -> Listing {
            let (first, steps) = chain(self);
            steps.into_iter().fold(first.code(), |code, step| code.then(step.eco32_operation()))
        }

        /// Applies the operator and the right operand to the left one, which is in the register.
        #[syn(uncached)]
        fn eco32_operation(self) -> Listing {
            let op = match self.op() {
                Operator::Add => "add",
                Operator::Sub => "sub",
                Operator::Mul => "mul",
                Operator::Div => "div",
            };
            let register = self.register();
            let right = self.right().register();
            let label = divides(self.into()).then(|| self.label());
            let division = label.map(|label| listing!["{label}.division:"]);
            if let Some(number) = self.right().constant() {
                return listing![division, "{op} ${register},${register},{number}"];
            }
            let (right_code, left) = self.right().code_as_second();
            listing![right_code, division, "{op} ${register},${left},${right}"]
        }
    }

    impl Expr::Comparison {
        fn code(self) -> Listing {
            let branch = match self.op() {
                Relation::Eq => "beq",
                Relation::Ne => "bne",
                Relation::Lt => "blt",
                Relation::Le => "ble",
                Relation::Gt => "bgt",
                Relation::Ge => "bge",
            };
            let label = self.label();
            let right = self.right().register();
            let (right_code, left) = self.right().code_as_second();
            listing![
                self.left().code(),
                right_code,
                "{branch} ${left},${right},{label}.true",
                "j {label}.false",
                "{label}.true:",
            ]
        }
    }
}
