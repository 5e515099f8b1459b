//! The nodes. Types are expressions, since only names tell `a[b]` or `*c` from a value.

#[rag_core::ast(regions(Item))]
pub mod ast {
    use std::path::PathBuf;

    use crate::constants::Constant;
    use crate::syntax::{Direction, Jump, Keyword, Name, Operator, Span};
    use crate::types::{Basic, Entity};

    /// Its list stays empty: files are loaded as they are needed.
    #[derive(Default)]
    pub struct Project {
        pub files: Vec<File>,
    }

    /// The files of one folder. An attribute of the project makes it.
    pub struct Package {
        pub folder: PathBuf,
    }

    /// What other packages see of one. An attribute of the package makes it.
    pub struct Exports {}

    /// A declaration that cannot be written in Go.
    pub struct Predeclared {
        pub name: Name,
        pub entity: Entity,
    }

    pub struct File {
        /// Whether its build constraints hold.
        pub is_built: bool,
        pub clause: PackageClause,
        pub imports: Vec<Import>,
        pub items: Vec<Item>,
        #[span]
        pub span: Span,
    }

    pub struct PackageClause {
        pub name: Name,
        #[span]
        pub span: Span,
    }

    pub struct Import {
        /// A name, `.` or `_`.
        pub alias: Option<Name>,
        pub path: String,
        #[span]
        pub span: Span,
    }

    /// A declaration at the top level.
    pub struct Item {
        pub decl: Decl,
        #[span]
        pub span: Span,
    }

    /// A group in parentheses gives one of these for each of its lines.
    pub enum Decl {
        Values {
            keyword: Keyword,
            /// The position in its group.
            iota: u32,
            names: Vec<Ident>,
            ty: Option<Expr>,
            values: Vec<Expr>,
            repetition: Option<Repetition>,
            #[span]
            span: Span,
        },
        Type {
            name: Name,
            is_alias: bool,
            params: Vec<TypeParams>,
            ty: Expr,
            #[span]
            span: Span,
        },
        Function {
            name: Name,
            /// From the start of the declaration to its name.
            name_offset: u32,
            receiver: Option<Box<Receiver>>,
            params: Vec<TypeParams>,
            func: Func,
            #[span]
            span: Span,
        },
    }

    /// It stands for the missing type and values of a constant declaration.
    pub struct Repetition {
        /// How many lines before it those are written.
        pub distance: u32,
    }

    /// The name of a variable or a constant, where it is declared.
    pub struct Ident {
        pub name: Name,
        #[span]
        pub span: Span,
    }

    pub struct TypeParams {
        pub names: Vec<TypeParam>,
        pub bound: Expr,
        #[span]
        pub span: Span,
    }

    pub struct TypeParam {
        pub name: Name,
        #[span]
        pub span: Span,
    }

    pub struct Receiver {
        pub variable: Option<Ident>,
        pub is_pointer: bool,
        pub base: Expr,
        pub params: Vec<TypeParam>,
        #[span]
        pub span: Span,
    }

    /// A signature, and the body if there is one.
    pub struct Func {
        pub is_variadic: bool,
        pub has_body: bool,
        pub params: Vec<Params>,
        pub results: Vec<Params>,
        pub body: Vec<Stmt>,
        #[span]
        pub span: Span,
    }

    /// Without names, it is one parameter.
    pub struct Params {
        /// Whether `...` stands before the type.
        pub is_rest: bool,
        pub names: Vec<Ident>,
        pub ty: Expr,
        #[span]
        pub span: Span,
    }

    pub struct Fields {
        pub is_embedded: bool,
        pub tag: Vec<u8>,
        pub names: Vec<Field>,
        pub ty: Expr,
        #[span]
        pub span: Span,
    }

    /// An embedded field has its type's name. Its span is empty, so that an editor finds the type
    /// there.
    pub struct Field {
        pub name: Name,
        /// The position among all fields of its struct.
        pub index: usize,
        #[span]
        pub span: Span,
    }

    /// A method of an interface.
    pub struct Method {
        pub name: Name,
        pub func: Func,
        #[span]
        pub span: Span,
    }

    pub enum Expr {
        Name {
            name: Name,
            #[span]
            span: Span,
        },
        /// A name that is the key of an element. It may be that of a field.
        Key {
            name: Name,
            #[span]
            span: Span,
        },
        Literal {
            kind: Basic,
            constant: Constant,
            #[span]
            span: Span,
        },
        Composite {
            ty: Option<Box<Expr>>,
            elements: Vec<Expr>,
            #[span]
            span: Span,
        },
        /// An element of a composite literal.
        Keyed {
            key: Box<Expr>,
            element: Box<Expr>,
            #[span]
            span: Span,
        },
        Closure {
            func: Box<Func>,
            #[span]
            span: Span,
        },
        Paren {
            inner: Box<Expr>,
            #[span]
            span: Span,
        },
        Selector {
            base: Box<Expr>,
            name: Name,
            #[span]
            span: Span,
        },
        /// An index expression or an instantiation.
        Index {
            base: Box<Expr>,
            indices: Vec<Expr>,
            #[span]
            span: Span,
        },
        Slice {
            base: Box<Expr>,
            low: Option<Box<Expr>>,
            high: Option<Box<Expr>>,
            max: Option<Box<Expr>>,
            #[span]
            span: Span,
        },
        Assertion {
            base: Box<Expr>,
            ty: Box<Expr>,
            #[span]
            span: Span,
        },
        /// A call or a conversion. It `spreads` if `...` follows the last argument.
        Call {
            callee: Box<Expr>,
            args: Vec<Expr>,
            spreads: bool,
            #[span]
            span: Span,
        },
        /// An indirection or a pointer type.
        Star {
            inner: Box<Expr>,
            #[span]
            span: Span,
        },
        Unary {
            op: Operator,
            inner: Box<Expr>,
            #[span]
            span: Span,
        },
        Binary {
            op: Operator,
            left: Box<Expr>,
            right: Box<Expr>,
            #[span]
            span: Span,
        },
        /// `[...]T` has no length.
        ArrayType {
            length: Option<Box<Expr>>,
            element: Box<Expr>,
            #[span]
            span: Span,
        },
        SliceType {
            element: Box<Expr>,
            #[span]
            span: Span,
        },
        MapType {
            key: Box<Expr>,
            element: Box<Expr>,
            #[span]
            span: Span,
        },
        ChanType {
            direction: Direction,
            element: Box<Expr>,
            #[span]
            span: Span,
        },
        FuncType {
            func: Box<Func>,
            #[span]
            span: Span,
        },
        StructType {
            groups: Vec<Fields>,
            #[span]
            span: Span,
        },
        InterfaceType {
            methods: Vec<Method>,
            embedded: Vec<Expr>,
            #[span]
            span: Span,
        },
        /// What has not parsed.
        Bad {
            #[span]
            span: Span,
        },
    }

    pub enum Stmt {
        Empty {
            #[span]
            span: Span,
        },
        /// `:=` is a declaration too.
        Decl {
            decl: Box<Decl>,
            #[span]
            span: Span,
        },
        Labeled {
            name: Name,
            inner: Box<Stmt>,
            #[span]
            span: Span,
        },
        Expr {
            expr: Expr,
            #[span]
            span: Span,
        },
        Send {
            channel: Expr,
            element: Box<Expr>,
            #[span]
            span: Span,
        },
        /// `++` or `--`.
        Step {
            target: Expr,
            #[span]
            span: Span,
        },
        Assign {
            targets: Vec<Expr>,
            values: Vec<Expr>,
            #[span]
            span: Span,
        },
        /// `+=` and its like.
        Update {
            op: Operator,
            target: Expr,
            change: Box<Expr>,
            #[span]
            span: Span,
        },
        /// `go` or `defer`.
        Launch {
            call: Expr,
            #[span]
            span: Span,
        },
        Return {
            values: Vec<Expr>,
            #[span]
            span: Span,
        },
        Jump {
            jump: Jump,
            label: Option<Label>,
            #[span]
            span: Span,
        },
        Block {
            body: Vec<Stmt>,
            #[span]
            span: Span,
        },
        If {
            init: Option<Box<Stmt>>,
            condition: Expr,
            then: Box<Stmt>,
            otherwise: Option<Box<Stmt>>,
            #[span]
            span: Span,
        },
        Switch {
            init: Option<Box<Stmt>>,
            tag: Option<Box<Expr>>,
            clauses: Vec<Clause>,
            #[span]
            span: Span,
        },
        TypeSwitch {
            init: Option<Box<Stmt>>,
            symbol: Option<Ident>,
            subject: Box<Expr>,
            clauses: Vec<Clause>,
            #[span]
            span: Span,
        },
        Select {
            clauses: Vec<Clause>,
            #[span]
            span: Span,
        },
        For {
            init: Option<Box<Stmt>>,
            condition: Option<Expr>,
            post: Option<Box<Stmt>>,
            block: Box<Stmt>,
            #[span]
            span: Span,
        },
        /// It has `names` with `:=`, and `targets` with `=`.
        Range {
            names: Vec<Ident>,
            targets: Vec<Expr>,
            subject: Box<Expr>,
            block: Box<Stmt>,
            #[span]
            span: Span,
        },
    }

    /// It is the default if it has neither cases nor a communication.
    pub struct Clause {
        pub cases: Vec<Expr>,
        pub communication: Option<Box<Stmt>>,
        pub body: Vec<Stmt>,
        #[span]
        pub span: Span,
    }

    /// A label where it is used.
    pub struct Label {
        pub name: Name,
        #[span]
        pub span: Span,
    }
}
