//! The typing rules, each below its form in the textbooks. The environment Γ is left to `names.rs`.

#[rag_core::aspect(super::syntax::ast, super::names::scoping)]
pub mod typing {
    use rag_core::types::{Cause, Mismatch, Type};

    use super::super::ty::Ty::{self, *};

    /// What has a type of its own, which others see only when it is complete.
    #[group]
    pub enum Global {
        Definition,
        Primitive,
    }

    #[group]
    pub enum Typed {
        Term,
        Definition,
        Primitive,
        Parameter,
        Binding,
    }

    #[rules(
        attribute = ty,
        errors = errors,
        item = (Node, String),
        infer = Ty,
        unit = Global,
        needs = self.descendants().filter_map(|node| node.cast::<Use>()?.decl()),
        mismatch = blame
    )]
    impl Typed {
        #[syn]
        fn ty(self) -> Type<Ty>;

        fn number(self: Term::Int) -> Ty {
            Int
        }

        fn truth(self: Term::Bool) -> Ty {
            Bool
        }

        /// ```text
        /// x : σ ∈ Γ    τ is an instance of σ
        /// ──────────────────────────────────
        ///             Γ ⊢ x : τ
        /// ```
        fn variable(self: Term::Var, name: &str) -> Ty {
            let Some(decl) = premise!(self.decl(), at(self, format!("`{name}` is not defined")));
            type_of!(decl)
        }

        /// ```text
        ///   Γ, x : τ ⊢ e : τ'
        /// ────────────────────
        /// Γ ⊢ \x -> e : τ → τ'
        /// ```
        fn abstraction(self: Term::Lambda, parameter: Parameter, body: Term) -> Ty {
            Function(type_of!(parameter), type_of!(body))
        }

        fn parameter(self: Parameter) -> Ty {
            fresh!()
        }

        /// ```text
        /// Γ ⊢ f : τ → τ'    Γ ⊢ e : τ
        /// ───────────────────────────
        ///        Γ ⊢ f e : τ'
        /// ```
        fn application(self: Term::Apply, function: Term, argument: Term) -> Ty {
            let parameter = fresh!();
            let result = fresh!();
            has_type!(function, Function(parameter, result));
            has_type!(argument, parameter);
            result
        }

        /// ```text
        /// Γ ⊢ e : τ    Γ, x : gen(Γ, τ) ⊢ e' : τ'
        /// ───────────────────────────────────────
        ///        Γ ⊢ let x = e in e' : τ'
        /// ```
        fn local(self: Local, binding: Binding, body: Term) -> Ty {
            type_of!(binding);
            type_of!(body)
        }

        /// After `let rec`, the name has one type within its own value.
        fn binding(self: Binding, value: Term) -> Ty {
            generalize!(type_of!(value))
        }

        /// Definitions that need each other have one type each within that group.
        fn definition(self: Definition, value: Term) -> Ty {
            type_of!(value)
        }

        /// ```text
        /// Γ ⊢ c : bool    Γ ⊢ e : τ    Γ ⊢ e' : τ
        /// ───────────────────────────────────────
        ///      Γ ⊢ if c then e else e' : τ
        /// ```
        fn choice(self: Term::If, condition: Term, then: Term, otherwise: Term) -> Ty {
            has_type!(condition, Bool);
            has_type!(otherwise, type_of!(then));
            type_of!(then)
        }

        /// ```text
        /// Γ ⊢ e : int    Γ ⊢ e' : int
        /// ───────────────────────────
        ///      Γ ⊢ e + e' : int
        /// ```
        fn sum(self: Term::Add, left: Term, right: Term) -> Ty {
            has_type!(left, Int);
            has_type!(right, Int);
            Int
        }

        /// ```text
        /// Γ ⊢ e : τ    Γ ⊢ e' : τ'
        /// ────────────────────────
        ///  Γ ⊢ (e, e') : (τ, τ')
        /// ```
        fn pair(self: Term::Pair, left: Term, right: Term) -> Ty {
            Pair(type_of!(left), type_of!(right))
        }

        /// ```text
        ///   Γ ⊢ eᵢ : τ for each i
        /// ─────────────────────────
        ///   Γ ⊢ [e₁, …, eₙ] : [τ]
        /// ```
        fn list(self: Term::List, items: _) -> Ty {
            let element = fresh!();
            for item in items {
                has_type!(item, element);
            }
            List(element)
        }

        /// ```text
        ///    Γ ⊢ eᵢ : τᵢ for each i
        /// ──────────────────────────────
        /// Γ ⊢ {lᵢ = eᵢ, …} : {lᵢ: τᵢ, …}
        /// ```
        fn record(self: Term::Record, fields: _) -> Ty {
            Record(fields.iter().map(|it| (it.label().clone(), type_of!(it.value()))).collect())
        }

        /// The record's type must follow from somewhere in the definition, before or after this.
        ///
        /// ```text
        /// Γ ⊢ e : {…, l: τ, …}
        /// ────────────────────
        ///     Γ ⊢ e.l : τ
        /// ```
        fn selection(self: Term::Select, record: Term, label: &str) -> Ty {
            let ty = type_of!(record);
            let shape = known!(ty, at(record, "the type of this record is not known".into()));
            let Some(field) = premise!(
                shape.field(label),
                at(self, format!("`{:.200}` has no field `{label}`", so_far!(ty)))
            );
            field
        }

        fn unreadable(self: Term::Unreadable) -> Ty {
            Type::bottom()
        }

        fn primitive(self: Primitive) -> Ty {
            let a = fresh!();
            let b = fresh!();
            match self {
                Primitive::First(_) => Function(Pair(a, b).into(), a),
                Primitive::Second(_) => Function(Pair(a, b).into(), b),
                Primitive::Cons(_) => Function(a, Function(List(a).into(), List(a).into()).into()),
                Primitive::Head(_) => Function(List(a).into(), a),
                Primitive::Tail(_) => Function(List(a).into(), List(a).into()),
                Primitive::Null(_) => Function(List(a).into(), Bool.into()),
            }
        }
    }

    /// `let`, with or without `rec`.
    #[group]
    pub enum Local {
        Let(Term::Let),
        LetRec(Term::LetRec),
    }

    fn at<'t>(node: impl Into<Node<'t>>, message: String) -> (Node<'t>, String) {
        (node.into(), message)
    }

    fn blame(node: Node<'_>, mismatch: Mismatch<Ty>) -> (Node<'_>, String) {
        match (node.cast::<Term::Var>(), node.cast::<Binding>(), mismatch.cause) {
            (Some(var), _, Cause::TooManyTypes) => {
                at(var, format!("`{}` takes inference past 500000 types", var.name()))
            }
            (_, Some(binding), _) => at(binding.value(), mismatch.to_string()),
            _ => at(node, mismatch.to_string()),
        }
    }
}
