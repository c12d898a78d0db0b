//! Spells the JSON Schemas of schemars as TypeScript. What it cannot spell exactly fails, so nothing becomes `any`.

use serde_json::Value;

pub fn comment(schema: &Value, depth: usize) -> String {
  let words = schema["description"].as_str().map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "));
  words.map(|words| format!("{}/** {} */\n", "  ".repeat(depth), words.replace("*/", "*\\/"))).unwrap_or_default()
}

pub fn type_of(schema: &Value, depth: usize) -> String {
  let mut parts = Vec::new();
  parts.extend(schema["$ref"].as_str().map(|path| path.rsplit('/').next().unwrap().to_owned()));
  if let Some(value) = schema.get("const") {
    parts.push(literal(value));
  } else if let Some(values) = schema["enum"].as_array() {
    parts.push(union(values.iter().map(literal)));
  } else if let Some(kinds) = schema["type"].as_array() {
    parts.push(union(kinds.iter().map(|kind| of_kind(kind.as_str().unwrap(), schema, depth))));
  } else if let Some(kind) = schema["type"].as_str() {
    parts.push(of_kind(kind, schema, depth));
  }
  for options in ["oneOf", "anyOf"].into_iter().filter_map(|key| schema[key].as_array()) {
    parts.push(union(options.iter().map(|option| type_of(option, depth))));
  }
  parts.extend(schema["allOf"].as_array().into_iter().flatten().map(|part| type_of(part, depth)));
  assert!(!parts.is_empty(), "this would be `any`: {schema}");
  if parts.len() == 1 { parts.remove(0) } else { format!("({})", parts.join(") & (")) }
}

fn literal(value: &Value) -> String {
  value.as_str().map_or_else(|| value.to_string(), |text| format!("'{text}'"))
}

fn union(options: impl Iterator<Item = String>) -> String {
  options.collect::<Vec<_>>().join(" | ")
}

fn of_kind(kind: &str, schema: &Value, depth: usize) -> String {
  match (kind, schema["prefixItems"].as_array()) {
    ("integer", _) => "number".to_owned(),
    ("array", Some(items)) => {
      format!("[{}]", items.iter().map(|item| type_of(item, depth)).collect::<Vec<_>>().join(", "))
    }
    ("array", None) => {
      let item = type_of(&schema["items"], depth);
      if item.contains(' ') { format!("Array<{item}>") } else { format!("{item}[]") }
    }
    ("object", _) => object(schema, depth),
    _ => kind.to_owned(),
  }
}

fn object(schema: &Value, depth: usize) -> String {
  let Some(properties) = schema["properties"].as_object().filter(|properties| !properties.is_empty()) else {
    let values = Some(&schema["additionalProperties"]).filter(|values| values.is_object());
    return format!("Record<string, {}>", values.map_or_else(|| "never".to_owned(), |values| type_of(values, depth)));
  };
  let indent = "  ".repeat(depth);
  let field = |(name, field): (&String, &Value)| {
    let is_required = schema["required"].as_array().is_some_and(|names| names.iter().any(|one| one == name));
    let mark = if is_required { "" } else { "?" };
    format!("{}{indent}  {name}{mark}: {};\n", comment(field, depth + 1), type_of(field, depth + 1))
  };
  format!("{{\n{}{indent}}}", properties.iter().map(field).collect::<String>())
}
