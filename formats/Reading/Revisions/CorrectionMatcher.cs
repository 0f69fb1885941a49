using MapLabel.Engine.Maps;
using MapLabel.Engine.Results;
using MapLabel.Engine.Settings;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Formats.Reading.Revisions;

/// <summary>Gives each correction to the feature that it was made for, in data that may have changed since.</summary>
internal sealed class CorrectionMatcher(FeatureFinder finder, EarlierLabels? earlier)
{
    /// <summary>In px. A namesake that is farther from where the label stood is another feature.</summary>
    private const double Reach = 300;

    /// <summary>A feature that was renamed is still known by its id, if it lies within this many px.</summary>
    private const double RenamedReach = 40;

    private const double SamePlace = 0.5;

    private readonly List<MapFeature> features = finder.Features;
    private readonly List<CorrectionEntry> entries = [];
    private bool rowsHaveShifted;

    /// <summary>Returns an entry for each correction.</summary>
    public List<CorrectionEntry> Apply(IReadOnlyList<GivenCorrection> corrections)
    {
        rowsHaveShifted = corrections.Any(given => finder.HasMoved(given.Key));
        foreach (var (key, correction, json) in corrections)
        {
            var entry = new CorrectionEntry(json, Spelling.Shorten(key.Text ?? key.ToString()), correction.Hides);
            var found = Find(key, correction);
            if (found is not [var index])
            {
                entries.Add(entry with { Fault = WhyUnmatched(found.Count) });
                continue;
            }

            entries.Add(entry with { Feature = features[index].Key, Doubt = DoubtOn(features[index], key, correction) });
            if (IsLine(index) && correction is { Hides: true, Role: Role.Name } && correction.Origin() is null)
                features[index] = features[index] with { Hidden = true };
            else
                Give(index, WithFormerLabel(features[index], correction));
        }

        return entries;
    }

    private static string WhyUnmatched(int found) => found == 0
        ? "No feature matches it."
        : $"{found:N0} features match it. Add a feature_id, or a spot on the one that is meant.";

    /// <summary>Whether a label's text could be made from a feature's fields.</summary>
    private static bool IsCalled(MapFeature feature, string text) =>
        FeatureFinder.TextsInFieldsOf(feature).Append(feature.Text)
            .Any(part => part == text || (part is { Length: > 2 } && text.Contains(part, StringComparison.Ordinal)));

    private static string? DoubtOn(MapFeature feature, FeatureKey key, Correction correction)
    {
        if (feature.Kind == FeatureKind.Line && key.Role == Role.Name && correction.Reworded?.Contains('\n') == true)
            return "A name along a line is not broken, so it is set on one line.";

        var isRenamed = key is { Role: Role.Name, Text: { } text } && feature.Text is not null && !IsCalled(feature, text);
        return isRenamed && (correction.Hides || correction.Reworded is not null)
            ? $"Its feature's name is now '{Spelling.Shorten(feature.Text!)}', so check that it is still wanted."
            : null;
    }

    private static bool AreOfOneLabel(Correction one, Correction other, FeatureKind kind)
    {
        if (one.Role != other.Role || kind != FeatureKind.Line)
            return one.Role == other.Role;
        if (one.Origin() is { } here && other.Origin() is { } there)
            return Plane.Length(here.X - there.X, here.Y - there.Y) < SamePlace;
        return one.Origin() == other.Origin();
    }

    /// <summary>The features that it may mean, of which there should be one.</summary>
    private List<int> Find(FeatureKey key, Correction correction)
    {
        var exact = (key.Text is null ? finder.WithId(key) : finder.WithBoth(key)).ToList();
        var namesakes = finder.WithText(key).ToList();
        if (correction.Origin() is not { } origin)
        {
            if (exact.Count > 0 || namesakes.Count > 0)
                return exact.Count > 0 ? exact : namesakes;
            return [.. finder.WithId(key).Where(index => !HasRowNumber(index) || IsCalled(features[index], key.Text!))];
        }

        // A village's label may stand on a street of the same name.
        if (exact.Count > 0 && !exact.Exists(IsLine))
            namesakes.RemoveAll(IsLine);

        // A point tells its own place better than its label does.
        var place = correction.OnFeature is { } spot && !namesakes.Exists(IsLine) ? spot : origin;
        var isOldPlace = correction.Was is not null || correction.OnFeature is not null;
        var known = Nearest(exact, place, double.PositiveInfinity);

        // Where a text is common, as a house number is, a namesake down the road is not the feature that has gone.
        var isCommon = namesakes.Count > 1 && correction.OnFeature is not null && !namesakes.Exists(IsLine);
        var reach = isCommon ? RenamedReach : Reach;
        var nearest = Nearest(namesakes, place, isOldPlace ? reach : double.PositiveInfinity);
        if (known is var (index, distance) && !(isOldPlace && nearest is { } rival && IsLikelier(rival, distance)))
            return [index];

        return (nearest ?? Renamed(key, correction, place)) is var (other, _) ? [other] : [];
    }

    private bool HasRowNumber(int index) => FeatureFinder.HasRowNumber(features[index]);

    private bool IsLine(int index) => features[index].Kind == FeatureKind.Line;

    /// <summary>A row number may have fallen to a namesake, and a line's label belongs to the piece under it.</summary>
    private bool IsLikelier((int Index, double Distance) namesake, double distanceById)
    {
        var isNearer = namesake.Distance < distanceById - SamePlace;
        var mayHaveShifted = HasRowNumber(namesake.Index) && (rowsHaveShifted || namesake.Distance < SamePlace);
        return isNearer && (mayHaveShifted || IsLine(namesake.Index));
    }

    /// <summary>No feature has the text: it has a new name, a template made the label, or the feature is gone.</summary>
    private (int Index, double Distance)? Renamed(FeatureKey key, Correction correction, Spot place)
    {
        bool IsTheSame(int index) => !HasRowNumber(index)
            || IsCalled(features[index], key.Text ?? "")
            || (!rowsHaveShifted && correction.OnFeature is null && finder.Distance(index, place.X, place.Y) < RenamedReach)
            || finder.Distance(index, place.X, place.Y) < SamePlace;

        var byId = Nearest(finder.WithId(key).Where(IsTheSame), place, Reach);
        var byText = byId ?? Nearest(finder.WithinText(key).Except(finder.WithText(key)), place, Reach);
        var onSpot = byText is null && correction.OnFeature is { } spot ? finder.At(key, spot).ToList() : [];
        return onSpot is [var only] ? (only, 0) : byText;
    }

    private (int Index, double Distance)? Nearest(IEnumerable<int> some, Spot place, double reach)
    {
        (int Index, double Distance)? nearest = null;
        foreach (var index in some)
        {
            var distance = finder.Distance(index, place.X, place.Y);
            if (distance <= reach && !(nearest?.Distance <= distance))
                nearest = (index, distance);
        }

        return nearest;
    }

    /// <summary>What the entry does not say of its label is taken from the earlier result.</summary>
    private Correction WithFormerLabel(MapFeature feature, Correction correction)
    {
        // The label that it hides is gone from the earlier result, and the line's others are not meant.
        var mayBeGone = correction.WasApplied || (feature.Kind == FeatureKind.Line && earlier is { AreOfWebMap: false });
        if (correction.Was?.Setting is not null || (correction.Hides && mayBeGone))
            return correction;
        if (earlier?.LabelOf(feature, correction.Role, correction.Origin(), correction.Number) is not { } label)
            return correction;

        var isAnother = feature.Kind == FeatureKind.Line && correction.Was is { } was && !label.IsCorrected
            && Plane.Length(was.Centre.X - label.Centre.X, was.Centre.Y - label.Centre.Y) > RenamedReach;
        if (isAnother)
            return correction;

        // Once a line's label has been moved on a sheet, only the entry still says which one it was.
        var isElsewhere = label.IsCorrected && feature.Kind == FeatureKind.Line && !earlier.AreOfWebMap;
        var centre = correction.Was?.Centre ?? (isElsewhere ? correction.Origin() : null);
        var former = centre is null ? label : label with { Centre = centre, IsCorrected = false };

        // A label that has been turned already no longer tells its former angle.
        var isTurned = label.IsCorrected && centre is not null && correction.TurnedTo is not null;
        var angle = correction.Was?.Angle ?? (isTurned ? null : label.Angle);
        return correction with { Was = former with { Angle = angle } };
    }

    private void Give(int index, Correction correction)
    {
        var feature = features[index];
        var replaced = feature.Corrections.Where(other => AreOfOneLabel(other, correction, feature.Kind)).ToList();
        foreach (var number in replaced.Select(other => other.Number))
            entries[number] = entries[number] with { Fault = $"corrections[{correction.Number}] is of the same label." };

        features[index] = feature with { Hidden = false, Corrections = [.. feature.Corrections.Except(replaced), correction] };
    }
}
