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
                "rules": {"type": "array", "items": {"$ref": "#/$defs/rule"}},
                "sentences": {"type": "array", "items": {"$ref": "#/$defs/sentence"}}
              },
              "unevaluatedProperties": false,
              "$defs": {
                "rule": {
                  "allOf": [{"$ref": "#/$defs/keys"}, {"$ref": "#/$defs/conditions"}],
                  "properties": {
                    "section": {"type": "string"},
                    "cites": {"type": ["string", "array"], "items": {"type": "string"}},
                    "note": {"type": "string"}
                  },
                  "unevaluatedProperties": false
                },
                "conditions": {
                  "type": "object",
                  "properties": {
                    "layer": {"$ref": "#/$defs/test"},
                    "kind": {{{Conditions.Kind.Schema()}}},
                    "class": {"$ref": "#/$defs/test"},
                    "type": {"$ref": "#/$defs/test"},
                    "zoom": {"anyOf": [{"$ref": "#/$defs/range"}, {"type": "null"}]},
                    "scale": {"anyOf": [{"$ref": "#/$defs/range"}, {"type": "null"}]},
                    "importance": {"anyOf": [{"$ref": "#/$defs/range"}, {"type": "null"}]},
                    "length": {"$ref": "#/$defs/size"},
                    "area": {"$ref": "#/$defs/size"},
                    "where": {"type": "object", "additionalProperties": {"$ref": "#/$defs/test"}},
                    "filter": {"description": "A MapLibre expression that must be true.", "type": ["array", "boolean"]}
                  }
                },
                "size": {
                  "type": "object",
                  "properties": {"min": {"type": ["number", "string"]}, "max": {"type": ["number", "string"]}},
                  "minProperties": 1,
                  "additionalProperties": false
                },
                "selection": {
                  "anyOf": [{"$ref": "#/$defs/others"}, {"type": "array", "items": {"$ref": "#/$defs/others"}, "minItems": 1}]
                },
                "others": {
                  "anyOf": [{"$ref": "#/$defs/conditions", "unevaluatedProperties": false}, {"enum": ["water", "sea", "land"]}]
                },
                "relations": {
                  "anyOf": [{"type": "array", "items": {"$ref": "#/$defs/relation"}}, {"$ref": "#/$defs/relation"}]
                },
                "relation": {{{RelationList.SchemaOfOne()}}},
                "sentence": {
                  "type": "object",
                  "properties": {
                    "section": {"type": "string"},
                    "text": {"type": "string"},
                    "reason": {"type": "string"},
                    "remark": {"type": "boolean"}
                  },
                  "required": ["text"],
                  "additionalProperties": false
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
                "computed": {
                  "type": "object",
                  "properties": {
                    "expression": {
                      "description": "A MapLibre expression that gives the value.",
                      "type": "array",
                      "prefixItems": [{"type": "string"}],
                      "minItems": 1
                    },
                    "unit": {{{StyleValue.Choice(Units.OnPaper).Schema()}}}
                  },
                  "required": ["expression"],
                  "additionalProperties": false
                },
                "keys": {"type": "object", "properties": {}}
              }
            }
            """)!;
        foreach (var key in StyleKeys.All)
        {
            var value = JsonNode.Parse(key.Value.Schema())!.AsObject();
            if (key.Value.Computation is not null)
                value = OrComputed(value);
            value.Insert(0, "description", key.Meaning);
            schema["$defs"]!["keys"]!["properties"]![key.Name] = value;
        }
        return schema.ToJsonString(Indented) + "\n";
    }

    private static JsonObject OrComputed(JsonObject plain)
    {
        var either = plain.ContainsKey("anyOf") ? plain : new JsonObject { ["anyOf"] = new JsonArray(plain) };
        either["anyOf"]!.AsArray().Add(new JsonObject { ["$ref"] = "#/$defs/computed" });
        return either;
    }

    private static JsonSerializerOptions Indented { get; } = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };
}
