using System.Text.Json;
using System.Text.Json.Serialization;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Results;
using MapLabel.Engine.Work;
using MapLabel.Engine.Zooms;

namespace MapLabel.Orchestrations.Packing;

internal sealed record Codec(Action<Packer, object> Write, Func<Unpacker, object> Read);

/// <summary>
/// How each kind of record is packed. Those that a map has by the hundred thousand are written field by field, since as JSON
/// they took longer to pass on than to label. All others are JSON, which follows their properties by itself.
/// </summary>
// Not Nerdbank.MessagePack, with which a country's sheet takes a quarter more CPU time. MemoryPack copies structs with their
// padding, so equal work would not have equal hashes.
internal static class Codecs
{
    private static readonly Dictionary<Type, Codec> Binary = new(
    [
        Of<byte[]>((to, bytes) => to.Bytes(bytes), from => from.Bytes().ToArray()),
        Of<MapFeature>(FeaturePacking.WriteLine, FeaturePacking.ReadLine),
        Of<UnnamedFeatures>(FeaturePacking.WriteUnnamed, FeaturePacking.ReadUnnamed),
        Of<OwnedSlot>(SlotPacking.WriteOwned, SlotPacking.ReadOwned),
        Of<SolvedSlot>(SlotPacking.WriteSolved, SlotPacking.ReadSolved),
        Of<WorkArea>(SlotPacking.WriteArea, _ => throw new NotSupportedException("A work area is only ever hashed.")),
        Of<Omission>(LabelPacking.WriteOmission, LabelPacking.ReadOmission),
        Of<PartAccount>(LabelPacking.WriteAccount, LabelPacking.ReadAccount),
        Of<Verdict>(LabelPacking.WriteVerdict, LabelPacking.ReadVerdict),
        Of<OwnedLabel>(ZoomPacking.WriteOwned, ZoomPacking.ReadOwned),
        Of<ZoomTile>(ZoomPacking.WriteTile, _ => throw new NotSupportedException("A tile is only ever hashed.")),
        OfArray<ZoomLabel>(ZoomPacking.WriteLabel, ZoomPacking.ReadLabel),
        OfArray<Slot>(SlotPacking.WriteSlot, SlotPacking.ReadSlot),
        OfArray<Answer>(LabelPacking.WriteAnswer, LabelPacking.ReadAnswer),
        OfArray<Label>(LabelPacking.WriteLabel, LabelPacking.ReadLabel),
        OfArray<Hint>(LabelPacking.WriteHint, LabelPacking.ReadHint),
    ]);

    public static JsonSerializerOptions Json { get; } = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter() },
    };

    public static Codec For(Type type) => Binary.GetValueOrDefault(type) ?? new Codec(
        (to, value) => to.Bytes(JsonSerializer.SerializeToUtf8Bytes(value, type, Json)),
        from => JsonSerializer.Deserialize(from.Bytes(), type, Json)!);

    private static KeyValuePair<Type, Codec> Of<T>(Action<Packer, T> write, Func<Unpacker, T> read) where T : class =>
        new(typeof(T), new Codec((to, value) => write(to, (T)value), read));

    private static KeyValuePair<Type, Codec> OfArray<T>(Action<Packer, T> write, Func<Unpacker, T> read) =>
        Of<T[]>((to, items) => to.List(items, write), from => from.List(read));
}
