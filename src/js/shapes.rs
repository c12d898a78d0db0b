//! Expressions that several walks look for.

use oxc::ast::ast::Expression;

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
