//! What both targets share: where each value lies, and what each place in the code is called.
//!
//! ```text
//! frame pointer + 4k   parameter k, in the caller's frame
//! frame pointer - ...  the locals, then the spilled temporaries
//!                      the caller's frame pointer, and the return address
//! stack pointer + 4k   argument k of a call
//! ```

/// Sizes, frames, temporaries and labels.
#[rag_core::aspect(crate::ast, super::names::name_analysis, super::types::type_analysis)]
pub mod frame_layout {
    use std::collections::BTreeSet;

    use rustc_hash::FxHashMap;

    use crate::{Code, Error, Name, require};

    /// The size of an `int` or an address, in bytes.
    pub(crate) const WORD: i64 = 4;
    /// The last temporary that needs no room in the frame.
    pub(crate) const LAST_IN_REGISTER: i64 = 13;
    const MAX_SIZE: i64 = 1 << 30;

    impl Program {
        /// The types and frames that are too large.
        #[coll]
        fn layout_errors(self) -> Vec<Error<'_>>;

        /// The procedures that need code.
        #[syn(uncached)]
        fn procedures(self) -> Vec<Global::Proc> {
            self.globals().iter().filter_map(|global| global.cast()).collect()
        }

        /// The procedure `main`.
        #[syn(uncached)]
        fn entry(self) -> Option<Global::Proc> {
            self.lookup_in_scope(Name::new("main"))?.cast()
        }

        #[eq(globals[index])]
        fn position(self) -> Option<usize> {
            Some(index)
        }
    }

    impl Type {
        /// The size in bytes. What is in error or too large has none, and so causes no more errors.
        #[syn]
        fn size(self) -> i64 {
            match self {
                Type::Int(_) => WORD,
                Type::Array(array) if array.full_size() <= MAX_SIZE => array.full_size(),
                _ => 0,
            }
        }
    }

    impl Type::Array {
        /// The size of all elements, however large.
        #[syn(uncached)]
        fn full_size(self) -> i64 {
            i64::from(self.length()) * self.element().size()
        }

        #[contributes(layout_errors)]
        fn fits_in_memory(self) -> Option<Error<'_>> {
            require(self.full_size() <= MAX_SIZE, Code::TooLarge, self)
        }
    }

    impl Variable {
        /// Its distance from the frame pointer.
        #[inh]
        fn offset(self) -> i64;
    }

    impl Global::Proc {
        /// Its index among the program's declarations. The library's procedures have none.
        #[inh(uncached)]
        fn position(self) -> Option<usize> {
            None
        }

        /// Its name in assembly. The position keeps it unique, so a long name may be cut.
        #[syn]
        fn label(self) -> String {
            match self.position() {
                Some(position) => format!("{:.40}.{position}", self.name()),
                None => self.name().to_string(),
            }
        }

        /// A number for each expression that branches, in source order, and then for each other one
        /// at which the program may end in a fault.
        #[syn]
        fn branches(self) -> FxHashMap<Expr, usize> {
            let branches = |expr: &Expr<'t>| matches!(expr, Expr::Comparison(_) | Expr::Access(_));
            let all = || self.descendants().filter_map(|node| node.cast());
            let faults = all().filter(|expr| !branches(expr) && (divides(*expr) || is_read(*expr)));
            all().filter(branches).chain(faults).zip(0..).collect()
        }

        /// How many arguments its calls have.
        #[coll(root = Global::Proc)]
        fn argument_counts(self) -> BTreeSet<i64>;

        /// The slots that its temporaries are spilled to, counted from 1.
        #[coll(root = Global::Proc)]
        fn spill_slots(self) -> BTreeSet<i64>;

        /// The room for its locals.
        #[syn(uncached)]
        fn locals_size(self) -> i64 {
            self.locals().last().map_or(0, |last| -last.offset())
        }

        /// The room for the arguments of its longest call.
        #[syn(uncached)]
        fn arguments_size(self) -> i64 {
            WORD * self.argument_counts().last().unwrap_or(&0)
        }

        /// What a call of it takes from the stack.
        #[syn]
        fn frame_size(self) -> i64 {
            let spills_size = WORD * self.spill_slots().last().unwrap_or(&0);
            self.locals_size() + spills_size + 2 * WORD + self.arguments_size()
        }

        #[contributes(layout_errors)]
        fn frame_fits_in_memory(self) -> Option<Error<'_>> {
            require(self.frame_size() <= MAX_SIZE, Code::TooLarge, self)
        }

        #[eq(params[index])]
        fn offset(self) -> i64 {
            WORD * index as i64
        }

        /// Each local lies just below the one before it.
        #[eq(locals[index])]
        fn offset(self) -> i64 {
            let before = index.checked_sub(1).and_then(|before| self.locals().get(before));
            let size = self.locals().get(index).map_or(0, |local| local.ty().size());
            before.map_or(0, |before| before.offset()) - size
        }

        #[eq(body)]
        fn procedure(self) -> Global::Proc {
            self
        }
    }

    impl Stmt::Call {
        /// The procedure that it calls.
        #[syn(uncached)]
        fn callee(self) -> Option<Global::Proc> {
            self.decl()?.cast()
        }

        #[contributes(argument_counts)]
        fn argument_count(self) -> i64 {
            self.args().len() as i64
        }
    }

    impl Expr {
        /// The procedure that it stands in.
        #[inh(uncached)]
        fn procedure(self) -> Global::Proc;

        /// What the labels of one of the `branches` start with.
        #[syn(uncached)]
        fn label(self) -> String {
            let procedure = self.procedure();
            format!("{}.{}", procedure.label(), procedure.branches().get(&self).unwrap_or(&0))
        }

        /// The temporary that takes its value. All lower ones hold values that wait for it.
        #[inh]
        fn temporary(self) -> i64 {
            0
        }

        /// Where the value that waits for this operand is kept, once the registers have run out.
        #[syn(uncached)]
        fn spill_slot(self) -> Option<i64> {
            Some(self.temporary() - LAST_IN_REGISTER).filter(|&slot| slot > 0)
        }

        #[contributes(spill_slots)]
        fn needs_slot(self) -> Option<i64> {
            self.spill_slot()
        }

        /// Its value, if it is a number with any signs before it.
        #[syn]
        fn constant(self) -> Option<i32> {
            match self {
                Expr::Int(int) => Some(int.value()),
                Expr::Negative(minus) => minus.operand().constant().map(i32::wrapping_neg),
                _ => None,
            }
        }

        /// Its distance from the frame pointer, if it is a place that is known before the run.
        #[syn]
        fn frame_offset(self) -> Option<i64> {
            match self {
                Expr::Var(var) => Some(var.variable().filter(|v| v.mode() != Mode::Ref)?.offset()),
                Expr::Access(access) => {
                    Some(access.displacement()? + access.array().frame_offset()?)
                }
                _ => None,
            }
        }
    }

    impl Expr::Var {
        /// The variable that it names.
        #[syn(uncached)]
        fn variable(self) -> Option<Variable> {
            self.decl()?.cast()
        }
    }

    impl Expr::Access {
        /// The first index that is out of bounds. As an unsigned number, no negative one is less.
        #[syn(uncached)]
        fn bound(self) -> i64 {
            let Type::Array(array) = self.array().ty() else { return 0 };
            array.length().min(1 << 31).into()
        }

        /// The element's distance from the array's start, if the index is a constant within bounds.
        #[syn(uncached)]
        fn displacement(self) -> Option<i64> {
            let index = i64::from(self.index().constant()?);
            (0..self.bound()).contains(&index).then(|| index * self.ty().size())
        }

        #[eq(index)]
        fn temporary(self) -> i64 {
            self.temporary() + 1
        }
    }

    impl Binary {
        #[eq(right)]
        fn temporary(self) -> i64 {
            self.left().temporary() + 1
        }
    }

    impl Stmt::Assign {
        #[eq(value)]
        fn temporary(self) -> i64 {
            1
        }
    }

    /// Whether `expr` is a division whose divisor may be zero.
    pub(crate) fn divides(expr: Expr<'_>) -> bool {
        matches!(expr, Expr::Arithmetic(it)
            if it.op() == Operator::Div && it.right().constant().unwrap_or(0) == 0)
    }

    /// Whether `expr` is the argument of `readi`.
    pub(crate) fn is_read(expr: Expr<'_>) -> bool {
        let call = expr.parent().and_then(|parent| parent.cast::<Stmt::Call<'_>>());
        call.is_some_and(|call| &*call.name().spelling() == "readi")
    }

    /// The first operand of `a + b - c`, and the operations in their order. Recursion would take
    /// many times the memory for a long chain.
    pub(crate) fn chain<'t>(last: Expr::Arithmetic<'t>) -> (Expr<'t>, Vec<Expr::Arithmetic<'t>>) {
        let mut steps: Vec<_> = std::iter::successors(Some(last), |it| it.left().cast()).collect();
        steps.reverse();
        (steps[0].left(), steps)
    }
}
