//! Expressions that several walks look for.

use oxc::ast::ast::{Expression, IdentifierReference};

/// That of a string, or of a template with no holes.
pub fn text_of<'a>(expression: &Expression<'a>) -> Option<&'a str> {
  match expression {
    Expression::StringLiteral(literal) => Some(literal.value.as_str()),
    Expression::TemplateLiteral(template) => template.single_quasi().map(|text| text.as_str()),
    _ => None,
  }
}

/// `import.meta.url`.
pub fn is_own_url(expression: &Expression) -> bool {
  matches!(expression, Expression::StaticMemberExpression(member)
    if matches!(member.object, Expression::ImportMeta(_)) && member.property.name == "url")
}

/// `document`, that of any window, or a variable that is known to hold one.
pub fn is_document(expression: &Expression, holds_one: impl FnOnce(&IdentifierReference) -> bool) -> bool {
  match expression {
    Expression::StaticMemberExpression(member) => member.property.name == "document",
    Expression::Identifier(identifier) => identifier.name == "document" || holds_one(identifier),
    _ => false,
  }
}
