//! Code for x86_64 Linux, in GNU assembly. `native/runtime.s` states the conventions.
//!
//! Nine registers hold the temporaries, and the native stack those that are left. `%eax` and
//! `%edx` are kept for division, and `%ecx` for a second operand. A call that may end in a fault
//! has a label, by which `faults` gives it a place in the source.

/// The program as x86_64 assembly.
#[rag_core::aspect(
    crate::ast,
    super::names::name_analysis,
    super::types::type_analysis,
    super::layout::frame_layout
)]
pub mod x86_64_code {
    use crate::aspects::layout::frame_layout::{WORD, chain, is_read};
    use crate::listing::listing;
    use crate::x86::{Memory, Register, divide, divide_by_constant, fault_if};
    use crate::{Code, Error, Listing, native, require};

    impl Program {
        /// The whole assembly file. It means something only if the program has no errors.
        #[syn]
        fn x86_64(self) -> String {
            let main = self.entry().map(|main| main.x86_symbol());
            let entry = listing!["", "spl.main:", main.map(|main| listing!["jmp {main}"])];
            let procedures = self.procedures().into_iter().map(|procedure| procedure.x86_text());
            Listing::verbatim(native::RUNTIME).then(entry).text_with(procedures)
        }

        /// The calls that this target cannot serve.
        #[coll]
        fn x86_64_errors(self) -> Vec<Error<'_>>;
    }

    impl Global::Proc {
        /// Its label, with a prefix that keeps it apart from the C library's names.
        #[syn(uncached)]
        fn x86_symbol(self) -> String {
            format!("{}.{}", if self.position().is_none() { "rt" } else { "spl" }, self.label())
        }

        /// Its text, which takes as much of the stack as on ECO32.
        #[syn]
        fn x86_text(self) -> String {
            let symbol = self.x86_symbol();
            let size = self.frame_size();
            let code = listing![
                "",
                ".p2align 4",
                "{symbol}:",
                "pushq %r13",
                "leaq (%r15,%r14), %r13",
                "subl ${size}, %r14d",
                fault_if("jb", listing![], self.label(), "stack"),
                self.body().iter().map(|stmt| stmt.x86_code()).collect::<Listing>(),
                "addl ${size}, %r14d",
                "popq %r13",
                "ret",
            ];
            code.text_with([])
        }
    }

    impl Stmt {
        /// Runs it.
        #[syn(uncached)]
        fn x86_code(self) -> Listing;
    }

    impl Stmt::Skip {
        fn x86_code(self) -> Listing {
            listing![]
        }
    }

    impl Stmt::Block {
        fn x86_code(self) -> Listing {
            self.body().iter().map(|stmt| stmt.x86_code()).collect()
        }
    }

    impl Stmt::Assign {
        fn x86_code(self) -> Listing {
            let (locate, target) = self.target().x86_place();
            let (compute, value) = self.value().x86_storable();
            listing![locate, compute, "movl {value}, {target}"]
        }
    }

    impl Stmt::Call {
        fn x86_code(self) -> Listing {
            let arguments = self.passed().into_iter().zip(0..).map(|((arg, param), index)| {
                let is_ref = param.mode() == Mode::Ref;
                let (compute, value) =
                    if is_ref { arg.x86_reference() } else { arg.x86_storable() };
                let offset = WORD * index;
                let input = is_read(arg).then(|| arg.label()).map(|it| listing![".L.{it}.input:"]);
                listing![compute, "movl {value}, {offset}(%r15,%r14)", input]
            });
            let symbol = self.callee().map(|callee| callee.x86_symbol());
            listing![arguments.collect::<Listing>(), symbol.map(|symbol| listing!["call {symbol}"])]
        }

        #[contributes(x86_64_errors)]
        fn needs_no_screen(self) -> Option<Error<'_>> {
            let name = self.callee()?.name().spelling();
            let draws = matches!(&*name, "clearAll" | "setPixel" | "drawLine" | "drawCircle");
            require(!draws, Code::Unsupported, self)
        }
    }

    impl Stmt::If {
        fn x86_code(self) -> Listing {
            let label = format!(".L.{}", self.condition().label());
            let rest = match self.otherwise() {
                Some(stmt) => {
                    listing!["jmp {label}.end", "{label}.false:", stmt.x86_code(), "{label}.end:"]
                }
                None => listing!["{label}.false:"],
            };
            let test = self.condition().x86_jump_if(false, &format!("{label}.false"));
            listing![test, self.then().x86_code(), rest]
        }
    }

    impl Stmt::While {
        /// The test stands behind the body, so that a round takes one jump.
        fn x86_code(self) -> Listing {
            let label = format!(".L.{}", self.condition().label());
            let test = self.condition().x86_jump_if(true, &format!("{label}.loop"));
            let body = self.body().x86_code();
            listing!["jmp {label}.test", "{label}.loop:", body, "{label}.test:", test]
        }
    }

    impl Expr {
        /// The register of its temporary.
        #[syn(uncached)]
        fn x86_register(self) -> Register {
            Register::of_temporary(self.temporary())
        }

        /// Puts its value in its register.
        #[syn(uncached)]
        fn x86_value(self) -> Listing {
            let (locate, place) = self.x86_place();
            let register = self.x86_register();
            listing![locate, "movl {place}, {register}"]
        }

        /// Code that finds a place, and then its operand, which needs no register but its own.
        #[syn(uncached)]
        fn x86_place(self) -> (Listing, Memory) {
            (listing![], Memory::in_frame(0))
        }

        /// Jumps to `label` if a comparison comes out as `outcome`.
        #[syn(uncached)]
        fn x86_jump_if(self, _outcome: bool, _label: &str) -> Listing {
            listing![]
        }

        /// Code for its value, and then an operand that can be moved to memory.
        #[syn(uncached)]
        fn x86_storable(self) -> (Listing, String) {
            match self.constant() {
                Some(number) => (listing![], format!("${number}")),
                None => (self.x86_value(), self.x86_register().to_string()),
            }
        }

        /// Code for a place's SPL address, and then the operand that holds it.
        #[syn(uncached)]
        fn x86_reference(self) -> (Listing, String) {
            let (locate, place) = self.x86_place();
            let register = self.x86_register();
            let wide = register.wide;
            (listing![locate, "leaq {place}, {wide}", "subq %r15, {wide}"], register.to_string())
        }

        /// Whether, as a second operand, it has no register left but the first one's.
        #[syn(uncached)]
        fn x86_spills(self) -> bool {
            self.x86_register() == Register::of_temporary(self.temporary() - 1)
        }

        /// Code for a second operand that spares the first one's register, and then its own.
        #[syn(uncached)]
        fn x86_second_in_register(self) -> (Listing, Register) {
            let value = self.x86_value();
            let register = self.x86_register();
            if !self.x86_spills() {
                return (value, register);
            }
            let wide = register.wide;
            let spare = Register::SPARE;
            (listing!["pushq {wide}", value, "movl {register}, {spare}", "popq {wide}"], spare)
        }

        /// The code for a second operand, and where that is then. A constant or a variable stays
        /// where it is.
        #[syn(uncached)]
        fn x86_second(self) -> (Listing, String) {
            if self.constant().is_some() {
                self.x86_storable()
            } else if matches!(self, Expr::Var(_) | Expr::Access(_)) && !self.x86_spills() {
                let (locate, place) = self.x86_place();
                (locate, place.to_string())
            } else {
                let (compute, register) = self.x86_second_in_register();
                (compute, register.to_string())
            }
        }
    }

    impl Expr::Int {
        fn x86_value(self) -> Listing {
            let value = self.value();
            let register = self.x86_register();
            listing!["movl ${value}, {register}"]
        }
    }

    impl Expr::Var {
        fn x86_place(self) -> (Listing, Memory) {
            let slot = Memory::in_frame(self.variable().map_or(0, |variable| variable.offset()));
            let register = self.x86_register();
            match self.frame_offset() {
                Some(_) => (listing![], slot),
                None => (listing!["movl {slot}, {register}"], Memory::at(register)),
            }
        }
    }

    impl Expr::Access {
        fn x86_place(self) -> (Listing, Memory) {
            let (locate, array) = self.array().x86_place();
            if let Some(displacement) = self.displacement() {
                return (locate, Memory { offset: array.offset + displacement, ..array });
            }
            let (compute, index) = self.index().x86_second_in_register();
            let register = self.x86_register();
            let bound = self.bound();
            let size = self.ty().size();
            let wide = register.wide;
            let wide_index = index.wide;
            // Only an `int` is scaled in the operand, since no further index is added to it.
            let (step, scale) = match (array.index, self.ty()) {
                (None, Type::Int(_)) => (listing!["movl {index}, {register}"], WORD),
                (None, _) => (listing!["imull ${size}, {index}, {register}"], 1),
                (_, Type::Int(_)) => (listing!["leal ({wide},{wide_index},4), {register}"], 1),
                _ => (listing!["imull ${size}, {index}", "addl {index}, {register}"], 1),
            };
            let fault = fault_if("jae", listing!["movl {index}, %eax"], &self.label(), "index");
            let check = listing!["cmpl ${bound}, {index}", fault];
            let element = Memory { index: Some((register, scale)), ..array };
            (listing![locate, compute, check, step], element)
        }
    }

    impl Expr::Negative {
        fn x86_value(self) -> Listing {
            let register = self.x86_register();
            listing![self.operand().x86_value(), "negl {register}"]
        }
    }

    impl Expr::Arithmetic {
        fn x86_value(self) -> Listing {
            let (first, steps) = chain(self);
            steps.into_iter().fold(first.x86_value(), |code, step| code.then(step.x86_operation()))
        }

        /// Applies the operator and the right operand to the left one, which is in the register.
        #[syn(uncached)]
        fn x86_operation(self) -> Listing {
            let (compute, right) = self.right().x86_second();
            let left = self.x86_register();
            match (self.op(), self.right().constant()) {
                (Operator::Add, _) => listing![compute, "addl {right}, {left}"],
                (Operator::Sub, _) => listing![compute, "subl {right}, {left}"],
                (Operator::Mul, _) => listing![compute, "imull {right}, {left}"],
                (Operator::Div, None) => listing![compute, divide(left, &right, &self.label())],
                (Operator::Div, Some(0)) => fault_if("jmp", listing![], &self.label(), "division"),
                (Operator::Div, Some(divisor)) => divide_by_constant(left, divisor),
            }
        }
    }

    impl Expr::Comparison {
        fn x86_jump_if(self, outcome: bool, label: &str) -> Listing {
            let (if_true, if_false) = match self.op() {
                Relation::Eq => ("je", "jne"),
                Relation::Ne => ("jne", "je"),
                Relation::Lt => ("jl", "jge"),
                Relation::Le => ("jle", "jg"),
                Relation::Gt => ("jg", "jle"),
                Relation::Ge => ("jge", "jl"),
            };
            let jump = if outcome { if_true } else { if_false };
            let (compute, right) = self.right().x86_second();
            let left = self.x86_register();
            listing![self.left().x86_value(), compute, "cmpl {right}, {left}", "{jump} {label}"]
        }
    }
}
