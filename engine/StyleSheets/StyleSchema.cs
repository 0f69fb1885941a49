using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace MapLabel.Engine.StyleSheets;

/// <summary>Writes docs/style.schema.json from the table of keys.</summary>
internal static class StyleSchema
{
    public static string Write()
    {
        var schema = JsonNode.Parse($$$"""
            {
              "$schema": "https://json-schema.org/draft/2020-12/schema",
              "title": "MapLabel style",
              "$ref": "#/$defs/keys",
              "properties": {
                "$schema": {"type": "string"},
                "version": {"const": {{{StyleSheet.Version}}} },
                "objective": {{{StyleSheet.ObjectiveValue.Schema()}}},
                "rules": {"type": "array", "items": {"$ref": "#/$defs/rule"}}
              },
              "unevaluatedProperties": false,
              "$defs": {
                "rule": {
                  "$ref": "#/$defs/keys",
                  "properties": {
                    "layer": {"$ref": "#/$defs/test"},
                    "kind": {{{StyleRule.Kind.Schema()}}},
                    "class": {"$ref": "#/$defs/test"},
                    "type": {"$ref": "#/$defs/test"},
                    "zoom": {"anyOf": [{"$ref": "#/$defs/range"}, {"type": "null"}]},
                    "importance": {"anyOf": [{"$ref": "#/$defs/range"}, {"type": "null"}]},
                    "where": {"type": "object", "additionalProperties": {"$ref": "#/$defs/test"}}
                  },
                  "unevaluatedProperties": false
                },
                "test": {
                  "anyOf": [
                    {"type": ["string", "number", "boolean", "null"]},
                    {"type": "array", "items": {"$ref": "#/$defs/test"}, "minItems": 1},
                    {"$ref": "#/$defs/range"}
                  ]
                },
                "range": {
                  "type": "object",
                  "properties": {
                    "min": {"type": "number"},
                    "max": {"type": "number"},
                    "not": {"$ref": "#/$defs/test"}
                  },
                  "minProperties": 1,
                  "additionalProperties": false
                },
                "keys": {"type": "object", "properties": {}}
              }
            }
            """)!;
        foreach (var key in StyleKeys.All)
        {
            var value = JsonNode.Parse(key.Value.Schema())!.AsObject();
            value.Insert(0, "description", key.Meaning);
            schema["$defs"]!["keys"]!["properties"]![key.Name] = value;
        }
        return schema.ToJsonString(Indented) + "\n";
    }

    private static JsonSerializerOptions Indented { get; } = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };
}
