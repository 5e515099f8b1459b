//! Lua's name resolution as one recursive pass, with a stack of locals as in Lua's own compiler.

use rag_lua::ast::*;

/// Where a use starts, and where the declaration that it means does.
pub type Link = (usize, Option<usize>);

/// The links of all uses in a file without syntax errors.
pub fn resolve(chunk: &Chunk) -> Vec<Link> {
    let mut walk = Walk { locals: Vec::new(), links: Vec::new() };
    walk.statements(&chunk.items);
    walk.links
}

struct Walk<'a> {
    locals: Vec<(&'a str, usize)>,
    links: Vec<Link>,
}

impl<'a> Walk<'a> {
    fn refer(&mut self, name: &str, at: usize) {
        self.links.push((at, self.locals.iter().rfind(|it| it.0 == name).map(|it| it.1)));
    }

    fn declare(&mut self, names: &'a VariableList) {
        for name in &names.name {
            if let Variable::Identifier(it) = name {
                self.locals.push((&it.text, it.span.start));
            }
        }
    }

    fn scope(&mut self, inside: impl FnOnce(&mut Self)) {
        let outer = self.locals.len();
        inside(self);
        self.locals.truncate(outer);
    }

    fn block(&mut self, block: &'a Option<Box<Block>>) {
        self.scope(|walk| block.iter().for_each(|it| walk.statements(&it.items)));
    }

    fn statements(&mut self, statements: &'a [StatementLike]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a StatementLike) {
        match statement {
            StatementLike::AssignmentStatement(it) => {
                self.values(it).iter().flat_map(|list| &list.name).for_each(|it| self.target(it));
            }
            StatementLike::VariableDeclaration(it) => match &*it.item {
                VariableDeclarationItem::VariableList(names) => self.declare(names),
                VariableDeclarationItem::AssignmentStatement(it) => {
                    self.values(it).into_iter().for_each(|names| self.declare(names));
                }
            },
            StatementLike::FunctionDeclaration(it) => self.named_function(it),
            StatementLike::FunctionCall(it) => self.call(it),
            StatementLike::DoStatement(it) => self.block(&it.body),
            StatementLike::IfStatement(it) => self.branches(it),
            StatementLike::WhileStatement(it) => {
                self.expression(&it.condition);
                self.block(&it.body);
            }
            StatementLike::RepeatStatement(it) => self.scope(|walk| {
                it.body.iter().for_each(|body| walk.statements(&body.items));
                walk.expression(&it.condition);
            }),
            StatementLike::ForStatement(it) => self.scope(|walk| {
                walk.clause(&it.clause);
                walk.block(&it.body);
            }),
            StatementLike::ReturnStatement(it) => it.item.iter().for_each(|it| self.list(it)),
            _ => {}
        }
    }

    /// Walks the right side, and gives the left.
    fn values(&mut self, assignment: &'a AssignmentStatement) -> Option<&'a VariableList> {
        use AssignmentStatementItem::{ExpressionList, VariableList};
        let [VariableList(left), ExpressionList(right)] = &assignment.items[..] else {
            return None;
        };
        self.list(right);
        Some(left)
    }

    fn branches(&mut self, statement: &'a IfStatement) {
        self.expression(&statement.condition);
        self.block(&statement.consequence);
        for alternative in &statement.alternative {
            match alternative {
                IfStatementAlternative::ElseStatement(it) => self.block(&it.body),
                IfStatementAlternative::ElseifStatement(it) => {
                    self.expression(&it.condition);
                    self.block(&it.consequence);
                }
            }
        }
    }

    fn clause(&mut self, clause: &'a ForStatementClause) {
        match clause {
            ForStatementClause::ForNumericClause(it) => {
                [&it.start, &it.end].into_iter().chain(&it.step).for_each(|it| self.expression(it));
                self.locals.push((&it.name.text, it.name.span.start));
            }
            ForStatementClause::ForGenericClause(it) => {
                for item in it.items.iter().rev() {
                    match item {
                        ForGenericClauseItem::ExpressionList(values) => self.list(values),
                        ForGenericClauseItem::VariableList(names) => self.declare(names),
                    }
                }
            }
        }
    }

    fn named_function(&mut self, function: &'a FunctionDeclaration) {
        let mut receiver = None;
        match &*function.name {
            FunctionDeclarationName::Identifier(it) if function.tokens.contains(Token::Local) => {
                self.locals.push((&it.text, function.span.start));
            }
            FunctionDeclarationName::Identifier(it) => self.refer(&it.text, it.span.start),
            FunctionDeclarationName::DotIndexExpression(it) => self.expression(&it.table),
            FunctionDeclarationName::MethodIndexExpression(it) => {
                self.expression(&it.table);
                receiver = Some(it.span.start);
            }
        }
        self.function(receiver, &function.parameters, &function.body);
    }

    fn function(
        &mut self,
        receiver: Option<usize>,
        parameters: &'a Parameters,
        body: &'a Option<Box<Block>>,
    ) {
        self.scope(|walk| {
            walk.locals.extend(receiver.map(|at| ("self", at)));
            walk.locals.extend(parameters.name.iter().map(|it| (it.text.as_str(), it.span.start)));
            walk.locals.extend(parameters.item.iter().map(|it| ("...", it.span.start)));
            walk.block(body);
        });
    }

    fn target(&mut self, variable: &'a Variable) {
        match variable {
            Variable::Identifier(it) => self.refer(&it.text, it.span.start),
            Variable::GlobalToken(it) => self.refer(&it.text, it.span.start),
            Variable::DotIndexExpression(it) => self.expression(&it.table),
            Variable::BracketIndexExpression(it) => self.index(it),
        }
    }

    fn index(&mut self, index: &'a BracketIndexExpression) {
        self.expression(&index.table);
        self.expression(&index.field);
    }

    fn call(&mut self, call: &'a FunctionCall) {
        match &*call.name {
            VariableLike::Identifier(it) => self.refer(&it.text, it.span.start),
            VariableLike::GlobalToken(it) => self.refer(&it.text, it.span.start),
            VariableLike::DotIndexExpression(it) => self.expression(&it.table),
            VariableLike::MethodIndexExpression(it) => self.expression(&it.table),
            VariableLike::BracketIndexExpression(it) => self.index(it),
            VariableLike::FunctionCall(it) => self.call(it),
            VariableLike::ParenthesizedExpression(it) => self.expression(&it.item),
        }
        call.arguments.items.iter().for_each(|it| self.expression(it));
    }

    fn list(&mut self, list: &'a ExpressionList) {
        list.value.iter().chain(&list.items).for_each(|it| self.expression(it));
    }

    fn expression(&mut self, expression: &'a Expression) {
        match expression {
            Expression::Identifier(it) => self.refer(&it.text, it.span.start),
            Expression::GlobalToken(it) => self.refer(&it.text, it.span.start),
            Expression::VarargExpression(it) => self.refer(&it.text, it.span.start),
            Expression::DotIndexExpression(it) => self.expression(&it.table),
            Expression::BracketIndexExpression(it) => self.index(it),
            Expression::FunctionCall(it) => self.call(it),
            Expression::FunctionDefinition(it) => self.function(None, &it.parameters, &it.body),
            Expression::ParenthesizedExpression(it) => self.expression(&it.item),
            Expression::UnaryExpression(it) => self.expression(&it.operand),
            Expression::BinaryExpression(it) => {
                self.expression(&it.left);
                self.expression(&it.right);
            }
            Expression::TableConstructor(it) => {
                for field in &it.items {
                    let key = field.name.iter().filter(|_| field.operator.is_some());
                    key.chain([&field.value]).for_each(|it| self.expression(it));
                }
            }
            _ => {}
        }
    }
}
