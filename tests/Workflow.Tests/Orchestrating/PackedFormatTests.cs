using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Schema;
using System.Text.Json.Serialization.Metadata;
using MapLabel.Advisors.Guidelines;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Pipeline;
using MapLabel.Engine.Results;
using MapLabel.Engine.Styles;
using MapLabel.Engine.Work;
using MapLabel.Engine.Zooms;
using MapLabel.Formats.Pieces;
using MapLabel.Formats.Publishers;
using MapLabel.Formats.Reading;
using MapLabel.Formats.Reading.Osm.Pieces;
using MapLabel.Formats.Store;
using MapLabel.Orchestrations.Packing;
using MapLabel.Rendering.Web.Tiles;
using NetTopologySuite.Geometries;

namespace MapLabel.Workflow.Tests.Orchestrating;

/// <summary>Records are filled and compared by reflection, so a property that a codec forgets fails here.</summary>
public sealed class PackedFormatTests
{
    private static readonly string[] NotPacked = ["Packed", "Fields", "LabelWidth", "LabelHeight"];

    private readonly LabelStyle[] styles = [new() { FontSize = 1e-7, Positions = [Engine.Styles.Position.L] }, new() { Fitting = [] }];
    private readonly Random random = new(1);

    [Fact]
    public async Task Every_property_of_every_record_comes_back_bit_for_bit()
    {
        await AssertComesBackAsync<MapFeature>();
        await AssertComesBackAsync<OwnedSlot>();
        await AssertComesBackAsync<SolvedSlot>();
        await AssertComesBackAsync<OwnedLabel>();
        await AssertComesBackAsync<PartAccount>();
        await AssertComesBackAsync<Label[]>();
        await AssertComesBackAsync<Answer[]>();
        await AssertComesBackAsync<SlotSummary>();
        await AssertComesBackAsync<MapPlan>();
    }

    /// <summary>
    /// A worker of another release may read what this one packs. If this fails, raise the version in PackedFormat and
    /// in Steps, unless the present one has not been released, and then give the hash that the failure shows.
    /// </summary>
    [Fact]
    public void The_packed_bytes_are_those_of_their_version()
    {
        var format = new PackedFormat();
        byte[] Packed<T>() where T : class => format.PackOne((T)Any(typeof(T))).ToArray();
        byte[][] records =
        [
            Packed<MapFeature>(), Packed<OwnedSlot>(), Packed<SolvedSlot>(),
            Packed<OwnedLabel>(), Packed<PartAccount>(),
            Packed<Omission>(), Packed<Verdict>(), Packed<Label[]>(),
            Packed<Answer[]>(), Packed<Hint[]>(), CellOfOneTown(),
        ];

        // These are JSON, whose names and types are all that matters.
        Type[] documents =
        [
            typeof(MapCatalog), typeof(SlotSummary), typeof(MapPlan), typeof(ClassGuidelines), typeof(TileGuidelines),
            typeof(CutSummary), typeof(ArchivePlan),
            typeof(ReadingStart), typeof(OsmCensus), typeof(OsmPlan), typeof(TileTally),
        ];
        var json = new JsonSerializerOptions(Codecs.Json) { TypeInfoResolver = new DefaultJsonTypeInfoResolver() };
        var schemas = documents.Select(type => Encoding.UTF8.GetBytes(json.GetJsonSchemaAsNode(type).ToJsonString()));

        var hash = SHA256.HashData([.. records.Concat(schemas).SelectMany(bytes => bytes)]);
        Assert.Equal("6: d315253b171adcc4", $"{PackedFormat.Version}: {Convert.ToHexStringLower(hash)[..16]}");
    }

    [Fact]
    public async Task A_range_of_a_shelf_is_fetched_alone_with_its_styles_shared()
    {
        var shelf = new Shelf<OwnedSlot>();
        for (var key = 0; key < 2000; key++)
            shelf.Add(key / 2, (OwnedSlot)Any(typeof(OwnedSlot)));
        var bytes = new ArraySegment<byte>(new PackedFormat().Pack(shelf).ToArray());
        var fetched = 0;

        Task<ArraySegment<byte>> Read(long offset, int most)
        {
            fetched += most;
            return Task.FromResult(bytes.Slice((int)offset, most));
        }

        var range = (await new PackedFormat().UnpackAsync<OwnedSlot>("slots", Read, 700, 709)).Items();

        Assert.Equal(Describe(shelf.Part(700, 709).Items()), Describe(range));
        Assert.Equal(2, range.Select(owned => owned.Slot.Style).Distinct(ReferenceEqualityComparer.Instance).Count());
        Assert.InRange(fetched, 1, bytes.Count / 10);
    }

    [Fact]
    public void Every_property_of_a_work_area_counts_in_its_hash()
    {
        var area = (WorkArea)Any(typeof(WorkArea));
        var hash = new PackedFormat().Hash([area]);

        Assert.Equal(hash, new PackedFormat().Hash([area with { Slots = [.. area.Slots] }]));
        Assert.All(typeof(WorkArea).GetProperties(), property =>
        {
            var other = area with { };
            property.SetValue(other, Any(property.PropertyType));
            Assert.NotEqual(hash, new PackedFormat().Hash([other]));
        });
    }

    [Fact]
    public async Task A_blob_of_a_newer_release_is_refused_by_name()
    {
        var bytes = new PackedFormat().PackOne("text").ToArray();
        bytes[4]++;

        var refusal = await Assert.ThrowsAsync<InvalidDataException>(() => new PackedFormat().UnpackOneAsync<string>("plan", bytes));
        Assert.Equal("plan has format version 7, and this release reads up to 6. Update MapLabel.", refusal.Message);
    }

    private static byte[] CellOfOneTown()
    {
        var table =
            InputFile.FromBytes("a.csv", "name,x,y,population,priority,pin_x,pin_y\nA,1,2,3000,4,5,6"u8.ToArray());
        using var map = MapLoader.Read([table], new LoadOptions { Crs = "pixels" }, default);
        return map.ReadCell(0);
    }

    private static IEnumerable<PropertyInfo> Stored(Type type) =>
        type.GetProperties(BindingFlags.Instance | BindingFlags.Public)
            .Where(each => each.SetMethod is { IsPublic: true } && !NotPacked.Contains(each.Name));

    private static string Describe(object value) => value switch
    {
        null => "null",
        Geometry geometry => Convert.ToHexString(geometry.AsBinary()),
        ValueTuple<double, double> spot => $"{spot}",
        string or IConvertible or KeyValuePair<string, object> => $"{value}",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Describe))}]",
        _ => $"({string.Join(", ", Stored(value.GetType()).Select(each => $"{each.Name} {Describe(each.GetValue(value))}"))})",
    };

    private async Task AssertComesBackAsync<T>() where T : class
    {
        for (var round = 0; round < 20; round++)
        {
            var value = (T)Any(typeof(T));
            var copy = await new PackedFormat().UnpackOneAsync<T>("value", new PackedFormat().PackOne(value).ToArray());
            Assert.Equal(Describe(value), Describe(copy));
        }
    }

    private double AnyNumber() => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-3, 20));

    private (double, double)[] AnyPath() => [(AnyNumber(), AnyNumber()), (AnyNumber(), 1)];

    private object Any(Type type) => type switch
    {
        _ when Nullable.GetUnderlyingType(type) is { } inner => random.Next(4) == 0 ? null : Any(inner),
        { IsEnum: true } => Enum.GetValues(type).GetValue(random.Next(Enum.GetValues(type).Length)),
        _ when type == typeof(double) => AnyNumber(),
        _ when type == typeof(bool) => random.Next(2) == 0,
        { IsPrimitive: true } => Convert.ChangeType(random.Next(), type),
        _ when type == typeof(string) => $"شارع\u200d \"{random.Next()}\" 🙂",
        _ when type == typeof(LabelStyle) => styles[random.Next(styles.Length)],
        _ when type == typeof(Geometry) => new LineString([new(AnyNumber(), AnyNumber()), new(0.25, AnyNumber())]),
        _ when type == typeof(Polygon) => GeometryFactory.Default.ToGeometry(new Envelope(AnyNumber(), 1, AnyNumber(), 1)),
        _ when type == typeof(IReadOnlyList<(double, double)[]>) => new[] { AnyPath(), AnyPath() },
        _ when type == typeof((double, double)) => (AnyNumber(), AnyNumber()),
        _ when type == typeof(KeyValuePair<string, object>) => KeyValuePair.Create(
            (string)Any(typeof(string)), Any(new[] { typeof(string), typeof(double), typeof(bool) }[random.Next(3)])),
        _ when type.IsAssignableTo(typeof(IEnumerable)) => AnyList(type),
        _ => AnyRecord(type),
    };

    private object AnyList(Type type)
    {
        var items = Array.CreateInstance(type.GetElementType() ?? type.GenericTypeArguments[0], 2);
        for (var i = 0; i < items.Length; i++)
            items.SetValue(Any(items.GetType().GetElementType()), i);
        return type.IsInstanceOfType(items) ? items : Activator.CreateInstance(type, items);
    }

    private object AnyRecord(Type type)
    {
        var record = RuntimeHelpers.GetUninitializedObject(type);
        foreach (var property in Stored(type))
            property.SetValue(record, Any(property.PropertyType));
        return record is MapFeature feature ? feature with { Fields = new Dictionary<string, object>() } : record;
    }
}
