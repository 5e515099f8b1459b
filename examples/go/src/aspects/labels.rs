//! Labels, and the statements that jump.

#[rag_core::aspect(super::ast, super::package_rules)]
pub mod label_rules {
    use crate::prelude::*;

    #[binders(name: Name, prefix = label)]
    #[duplicate(errors, error!(self, "`{}` is a label twice", self.name()), item = Error<'_>)]
    pub enum LabelDecl {
        #[when(self.name() != "_")]
        Labeled(Stmt::Labeled),
    }

    #[uses(LabelDecl)]
    #[undefined(errors, error!(self, "there is no label `{}`", self.name()), item = Error<'_>)]
    pub enum LabelUse {
        Label,
    }

    /// A label is visible in its whole function, but not in the functions inside it.
    #[scopes(LabelDecl)]
    pub enum LabelScope {
        #[binds(body..)]
        #[barrier]
        Func,
    }

    impl Stmt {
        /// The jumps that name it as their label, or that leave or continue it.
        #[coll(root = Func)]
        fn jumps(self) -> Vec<Stmt::Jump>;

        #[syn(uncached)]
        fn is_loop(self) -> bool {
            matches!(self, Stmt::For(_) | Stmt::Range(_))
        }

        #[syn(uncached)]
        fn unlabeled(self) -> Stmt {
            if let Stmt::Labeled(it) = self { it.inner().unlabeled() } else { self }
        }

        /// With all its labels, as it stands in its block.
        #[syn(uncached)]
        fn with_labels(self) -> Stmt {
            let labels = self.ancestors().map_while(|it| it.cast::<Stmt::Labeled>());
            labels.last().map_or(self, Stmt::from)
        }
    }

    impl Stmt::Jump {
        #[contributes(Stmt::jumps, to = self.referents().into_iter().flatten())]
        fn refers(self) -> Stmt::Jump {
            self
        }

        #[syn(uncached)]
        fn referents(self) -> [Option<Stmt>; 2] {
            [self.destination().map(Stmt::from), self.target()]
        }

        #[syn(uncached)]
        fn destination(self) -> Option<Stmt::Labeled> {
            self.label()?.label_decl()?.cast()
        }

        /// The statement around it that a `break` or `continue` refers to.
        #[syn]
        fn target(self) -> Option<Stmt> {
            let is_selection =
                |it: Stmt| matches!(it, Stmt::Switch(_) | Stmt::TypeSwitch(_) | Stmt::Select(_));
            let around = self.ancestors().take_while(|it| it.cast::<Func>().is_none());
            let mut candidates = around
                .filter_map(|it| it.cast::<Stmt>())
                .filter(|&it| it.is_loop() || self.jump() == Jump::Break && is_selection(it));
            candidates.find(|&it| {
                self.label().is_none() || self.destination().is_some_and(|to| to.inner() == it)
            })
        }

        /// The statements that a `goto` leaps over, or `None` if it would enter a block.
        #[syn(uncached)]
        fn skipped(self) -> Option<Vec<Stmt>> {
            let to = Node::from(self.destination()?.with_labels());
            let block = to.parent()?;
            let from = [self.into()]
                .into_iter()
                .chain(self.ancestors())
                .find(|it: &Node| it.parent() == Some(block))?;
            let skipped =
                block.children().take_while(|&it| it != to).skip_while(|&it| it != from).skip(1);
            Some(skipped.filter_map(|it| it.cast()).collect())
        }
    }

    #[rules(errors = errors, item = Error<'_>)]
    impl Stmt {
        fn label(self: Stmt::Labeled, name: Name) {
            let is_used =
                name == "_" || self.label_duplicate_of().is_some() || !self.jumps().is_empty();
            premise!(is_used, error!(self, "the label `{name}` is not used"));
        }

        fn branch(self: Stmt::Jump, jump: Jump, label: _) {
            match jump {
                _ if label.is_some() && self.destination().is_none() => {}
                Jump::Break => premise!(
                    self.target().is_some(),
                    error!(self, "this `break` is in no such loop, switch or select")
                ),
                Jump::Continue => premise!(
                    self.target().is_some(),
                    error!(self, "this `continue` is in no such loop")
                ),
                // No variable may come into scope by a jump.
                Jump::Goto => {
                    let Some(skipped) =
                        premise!(self.skipped(), error!(self, "this jumps into a block"));
                    let declares = |it: &Stmt| {
                        it.declaration()
                            .and_then(|it| it.cast::<Decl::Values>())
                            .is_some_and(|it| it.keyword() != Keyword::Const)
                    };
                    premise!(
                        !skipped.iter().any(declares),
                        error!(self, "this jumps over the declaration of a variable")
                    );
                }
                // It ends a clause of an expression switch, but not the last clause.
                Jump::Fallthrough => {
                    let whole = self.with_labels();
                    let clause = whole
                        .parent()?
                        .cast::<Clause>()
                        .filter(|it| it.body().last() == Some(whole));
                    let switch = clause.and_then(|it| it.parent()?.cast::<Stmt::Switch>());
                    premise!(
                        switch.is_some_and(|it| it.clauses().last() != clause),
                        error!(self, "`fallthrough` has no next clause here")
                    );
                }
            }
        }
    }
}
