//! One precedence table, for the lowering and for the printer's parentheses.

use super::Kind;

/// How tightly an expression binds, from the loosest up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Comma,
    /// FLWOR, `if` and the other expressions that start with a keyword.
    Single,
    /// BaseX's `?:` and `?? !!`, as the lowering meets them. They end with an `ExprSingle`, and so count as one.
    Choice,
    Or,
    And,
    /// BaseX's `update` without braces.
    Update,
    Comparison,
    Contains,
    Otherwise,
    Concatenation,
    Range,
    Additive,
    Multiplicative,
    Union,
    Intersect,
    RecordPut,
    InstanceOf,
    Treat,
    Coerce,
    Castable,
    Cast,
    Pipeline,
    Arrow,
    TransformWith,
    Unary,
    /// `validate` and extension expressions.
    Value,
    SimpleMap,
    Path,
    Postfix,
    Primary,
}

impl Precedence {
    /// Whether `a op b op c` is legal, and means `(a op b) op c`.
    pub(crate) fn chains(self) -> bool {
        use Precedence::*;
        !matches!(
            self,
            Choice
                | Update
                | Comparison
                | Contains
                | Range
                | InstanceOf
                | Treat
                | Coerce
                | Castable
                | Cast
                | TransformWith
        )
    }

    /// The precedence of a kind. The printer refines it for sequences, paths and negative numbers.
    #[inline]
    pub(crate) fn of(kind: Kind) -> Self {
        use Kind::*;
        match kind {
            FlworExpr
            | IfThenElseExpr
            | QuantifiedExpr
            | SwitchExpr
            | TypeswitchExpr
            | TryCatchExpr
            | TryFinallyExpr
            | InsertExpr
            | DeleteExpr
            | ReplaceExpr
            | RenameExpr
            | TransformExpr
            | CopyModifyExpr
            | UpdatingFunctionCall
            | ExistInsert
            | ExistReplace
            | ExistValue
            | ExistDelete
            | ExistRename
            | ExistTryCatchExpr
            | MarkLogicTryCatchExpr
            | ElvisOp
            | NonDeterministicCall => Self::Single,
            FtContainsExpr => Self::Contains,
            InstanceOfExpr => Self::InstanceOf,
            TreatExpr => Self::Treat,
            CoerceExpr | PromoteExpr => Self::Coerce,
            CastableExpr | ChoiceCastableExpr => Self::Castable,
            CastExpr | ChoiceCastExpr => Self::Cast,
            ArrowExpr | MappingArrowExpr => Self::Arrow,
            TransformWithExpr => Self::TransformWith,
            UnaryMinusOp | UnaryPlusOp => Self::Unary,
            ValidateExpr | ValidateFullExpr | ExtensionExpr => Self::Value,
            SimpleMapExpr => Self::SimpleMap,
            PathExpr => Self::Path,
            DynamicFunctionInvocationExpr | MethodCallExpr | MemberFilterExpr => Self::Postfix,
            _ => BinaryOperator::of(kind).map_or(Self::Primary, |operator| operator.precedence),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct BinaryOperator {
    pub(crate) kind: Kind,
    pub(crate) precedence: Precedence,
    pub(crate) token: &'static str,
    /// The other spelling. All but `union` came with XQuery 4.0.
    pub(crate) synonym: Option<&'static str>,
}

macro_rules! binary_operators {
    ($($kind:ident $precedence:ident $token:literal $($synonym:literal)?;)*) => {
        impl BinaryOperator {
            #[inline]
            pub(crate) fn of(kind: Kind) -> Option<Self> {
                match kind {
                    $(Kind::$kind => Some(Self {
                        kind,
                        precedence: Precedence::$precedence,
                        token: $token,
                        synonym: None $(.or(Some($synonym)))?,
                    }),)*
                    _ => None,
                }
            }

            #[inline]
            pub(crate) fn spelled(token: &str) -> Option<Self> {
                match token {
                    $($token $(| $synonym)? => Self::of(Kind::$kind),)*
                    _ => None,
                }
            }
        }
    };
}

binary_operators! {
    OrOp Or "or";
    AndOp And "and";
    EqOp Comparison "eq";
    NeOp Comparison "ne";
    LtOp Comparison "lt";
    LeOp Comparison "le";
    GtOp Comparison "gt";
    GeOp Comparison "ge";
    EqualOp Comparison "=";
    NotEqualOp Comparison "!=";
    LessThanOp Comparison "<";
    LessThanOrEqualOp Comparison "<=";
    GreaterThanOp Comparison ">";
    GreaterThanOrEqualOp Comparison ">=";
    IsOp Comparison "is";
    IsNotOp Comparison "is-not";
    ExistIsNotOp Comparison "isnot";
    NodeBeforeOp Comparison "<<" "precedes";
    NodeAfterOp Comparison ">>" "follows";
    PrecedesOrIsOp Comparison "precedes-or-is";
    FollowsOrIsOp Comparison "follows-or-is";
    OtherwiseOp Otherwise "otherwise";
    StringConcatenateOp Concatenation "||";
    RangeSequenceExpr Range "to";
    AddOp Additive "+";
    SubtractOp Additive "-";
    MultiplyOp Multiplicative "*" "×";
    DivOp Multiplicative "div" "÷";
    IdivOp Multiplicative "idiv";
    ModOp Multiplicative "mod";
    UnionOp Union "|" "union";
    IntersectOp Intersect "intersect";
    ExceptOp Intersect "except";
    RecordPutOp RecordPut "+:=" "but with";
    PipelineOp Pipeline "->";
}

impl BinaryOperator {
    /// The elements around the left and the right operand.
    pub(crate) fn operand_kinds(self) -> (Kind, Kind) {
        match self.kind {
            Kind::RangeSequenceExpr => (Kind::StartExpr, Kind::EndExpr),
            _ => (Kind::FirstOperand, Kind::SecondOperand),
        }
    }
}
