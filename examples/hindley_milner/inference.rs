//! Algorithm W. The environment flows down the tree, types flow up, and the substitution is
//! threaded from left to right: each term extends a copy of the one before it.

#[rag_core::aspect(crate::syntax::ast)]
pub mod algorithm_w {
    use crate::error::Error;
    use crate::notation::Notation;
    use crate::substitution::{
        BOOL, Clash, INT, MOST_STEPS, MOST_TYPES, Scheme, Shape, Substitution, Type,
    };

    type Environment = rpds::HashTrieMapSync<String, Scheme>;
    type Typing = Result<(Substitution, Type), Error>;

    impl Term {
        /// The schemes of the names that are in scope here.
        #[inh]
        fn environment(self) -> Result<Environment, Error>;

        /// What is known when inference reaches this term.
        #[inh(uncached)]
        fn before(self) -> Result<Substitution, Error>;

        /// What is known once this term is inferred, and its type; or the first error so far.
        #[syn]
        fn typing(self) -> Typing;

        /// The substitution of the typing.
        #[syn(uncached)]
        fn after(self) -> Result<Substitution, Error> {
            Ok(self.typing().clone()?.0)
        }

        /// The type of the typing.
        #[syn(uncached)]
        fn ty(self) -> Result<Type, Error> {
            Ok(self.typing().clone()?.1)
        }

        /// The environment here, with one more name.
        #[syn(uncached)]
        fn binding(self, name: &str, scheme: Scheme) -> Result<Environment, Error> {
            Ok(self.environment().clone()?.insert(name.to_owned(), scheme))
        }
    }

    impl Program {
        /// `fst` is of type `(a, b) -> a` and `snd` of type `(a, b) -> b`, for all `a` and `b`.
        #[syn]
        fn predefined(self) -> (Substitution, Environment) {
            let mut known = Substitution::new();
            let a = known.add(Shape::Variable);
            let b = known.add(Shape::Variable);
            let pair = known.add(Shape::Pair(a, b));
            let schemes = [("fst", a), ("snd", b)].map(|(name, part)| {
                let ty = known.add(Shape::Function(pair, part));
                (name.to_owned(), ty.generalized(&Substitution::new()))
            });
            (known, schemes.into_iter().collect())
        }

        #[eq(term)]
        fn environment(self) -> Result<Environment, Error> {
            Ok(self.predefined().1.clone())
        }

        #[eq(term)]
        fn before(self) -> Result<Substitution, Error> {
            Ok(self.predefined().0.clone())
        }
    }

    impl Term::Int {
        /// A number is an `int`.
        fn typing(self) -> Typing {
            Ok((self.before()?, INT))
        }
    }

    impl Term::Bool {
        /// `true` and `false` are `bool`s.
        fn typing(self) -> Typing {
            Ok((self.before()?, BOOL))
        }
    }

    impl Term::Var {
        /// A name has a fresh instance of its scheme.
        fn typing(self) -> Typing {
            let mut known = self.before()?;
            let environment = self.environment().clone()?;
            let error = |problem: &str| {
                Error::new(self.span().start, format!("`{}` {problem}", self.name()))
            };
            let scheme = environment.get(self.name()).ok_or_else(|| error("is not defined"))?;
            let too_large = || error(&format!("takes inference past {MOST_TYPES} types"));
            let ty = known.instantiate(*scheme).ok_or_else(too_large)?;
            Ok((known, ty))
        }
    }

    /// The terms that bind a name before its type is known.
    #[group]
    pub enum Assuming {
        Lambda(Term::Lambda),
        LetRec(Term::LetRec),
    }

    impl Assuming {
        /// The name's type starts as a fresh variable.
        #[syn]
        fn assumption(self) -> Typing {
            let mut known = self.before()?;
            let ty = known.add(Shape::Variable);
            Ok((known, ty))
        }
    }

    impl Term::Lambda {
        /// A parameter has one type throughout the body.
        #[eq(body)]
        fn environment(self) -> Result<Environment, Error> {
            self.binding(self.name(), self.assumption().clone()?.1.monomorphic())
        }

        #[eq(body)]
        fn before(self) -> Result<Substitution, Error> {
            Ok(self.assumption().clone()?.0)
        }

        /// A lambda is a function from its parameter's type to its body's.
        fn typing(self) -> Typing {
            let (mut known, result) = self.body().typing().clone()?;
            let ty = known.add(Shape::Function(self.assumption().clone()?.1, result));
            Ok((known, ty))
        }
    }

    impl Term::Apply {
        /// What is applied must be a function, which gives the parameter's and the result's type.
        #[syn]
        fn signature(self) -> Result<(Substitution, Type, Type), Error> {
            let mut known = self.function().after()?;
            let parameter = known.add(Shape::Variable);
            let result = known.add(Shape::Variable);
            let function = known.add(Shape::Function(parameter, result));
            Ok((require(self.function(), function, known)?, parameter, result))
        }

        #[eq(argument)]
        fn before(self) -> Result<Substitution, Error> {
            Ok(self.signature().clone()?.0)
        }

        /// The argument must have the parameter's type, and the whole has the result's.
        fn typing(self) -> Typing {
            let (_, parameter, result) = self.signature().clone()?;
            Ok((must_be(self.argument(), parameter)?, result))
        }
    }

    /// `let`, with or without `rec`.
    #[group]
    pub enum Definition {
        Let(Term::Let),
        LetRec(Term::LetRec),
    }

    impl Definition {
        /// In the body, the name is generic in all that its surroundings leave open.
        #[eq(body)]
        fn environment(self) -> Result<Environment, Error> {
            self.binding(self.name(), self.bound().ty()?.generalized(&self.before()?))
        }

        #[eq(body)]
        fn before(self) -> Result<Substitution, Error> {
            self.bound().after()
        }

        /// A `let` has its body's type.
        fn typing(self) -> Typing {
            self.body().typing().clone()
        }
    }

    impl Term::LetRec {
        /// In its own definition, the name has one type.
        #[eq(bound)]
        fn environment(self) -> Result<Environment, Error> {
            self.binding(self.name(), self.assumption().clone()?.1.monomorphic())
        }

        #[eq(bound)]
        fn before(self) -> Result<Substitution, Error> {
            Ok(self.assumption().clone()?.0)
        }

        /// The definition must have the type that was assumed for it.
        #[eq(body)]
        fn before(self) -> Result<Substitution, Error> {
            must_be(self.bound(), self.assumption().clone()?.1)
        }
    }

    impl Term::If {
        /// The condition must be a `bool`.
        #[eq(then)]
        fn before(self) -> Result<Substitution, Error> {
            must_be(self.condition(), BOOL)
        }

        #[eq(otherwise)]
        fn before(self) -> Result<Substitution, Error> {
            self.then().after()
        }

        /// Both branches must have one type, which is that of the whole.
        fn typing(self) -> Typing {
            let ty = self.then().ty()?;
            Ok((must_be(self.otherwise(), ty)?, ty))
        }
    }

    impl Term::Add {
        /// The left operand must be an `int`.
        #[eq(right)]
        fn before(self) -> Result<Substitution, Error> {
            must_be(self.left(), INT)
        }

        /// The right operand must be an `int`, and the sum is one.
        fn typing(self) -> Typing {
            Ok((must_be(self.right(), INT)?, INT))
        }
    }

    impl Term::Pair {
        #[eq(right)]
        fn before(self) -> Result<Substitution, Error> {
            self.left().after()
        }

        /// A pair's type is the pair of its parts' types.
        fn typing(self) -> Typing {
            let (mut known, right) = self.right().typing().clone()?;
            let ty = known.add(Shape::Pair(self.left().ty()?, right));
            Ok((known, ty))
        }
    }

    /// What is known after `term`, given that it is of type `expected`.
    fn must_be(term: Term<'_>, expected: Type) -> Result<Substitution, Error> {
        require(term, expected, term.after()?)
    }

    /// Adds to `known` that `term` is of type `expected`, or blames the term.
    fn require(term: Term<'_>, expected: Type, known: Substitution) -> Result<Substitution, Error> {
        let found = term.ty()?;
        let mut unified = known.clone();
        let remark = match unified.unify(found, expected) {
            Ok(()) => return Ok(unified),
            Err(Clash::Shapes) => "",
            Err(Clash::Infinite) => ", and no type can contain itself",
            Err(Clash::TooManySteps) => {
                let message = format!("this takes inference past {MOST_STEPS} steps");
                return Err(Error::new(term.span().start, message));
            }
        };
        let mut notation = Notation::new(known, 200);
        let [expected, found] =
            [expected, found].map(|ty| notation.write(ty).unwrap_or_else(|start| start));
        Err(Error::new(
            term.span().start,
            format!("expected `{expected}`, found `{found}`{remark}"),
        ))
    }
}
