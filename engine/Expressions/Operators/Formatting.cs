namespace MapLabel.Engine.Expressions.Operators;

/// <summary>Operators that dress a label: sections of text, images, and numbers in a locale's form.</summary>
internal static class Formatting
{
    private static readonly DataType[] Contents = [DataType.Text, DataType.Value, DataType.Null, DataType.Image];

    public static Dictionary<string, Func<Call, Term>> Operators => new()
    {
        ["format"] = Format,
        ["image"] = Image,
        ["number-format"] = FormatNumber,
    };

    private static Term Format(Call call)
    {
        call.TakesAtLeast(1);
        var sections = new List<Evaluator>();
        var (isMixedType, dressed) = (call.Site.Findings.IsMixedType, 0);
        for (var index = 1; index <= call.Count; index++)
        {
            var content = call.Argument(index, DataType.Value);
            if (!Contents.Contains(content.Type))
                throw call.Site.At(index).Error($"a section is a text or an image, not a {content.Type}.");
            if (isMixedType && content.Type == DataType.Image)
                throw call.Site.At(index)
                    .Error("a label's text cannot hold an image. A point takes one as its \"icon\".");
            var hasOptions = index < call.Count && call[index + 1] is IReadOnlyDictionary<string, object?>;
            var options = hasOptions ? PartOptions.Read(call, ++index) : PartOptions.None;
            dressed += Array.Exists(options, option => option is not null) ? 1 : 0;
            sections.Add(Section(content, options, call.Site));
        }

        if (isMixedType && dressed > PartOptions.MostSections)
            throw call.Site.Error($"at most {PartOptions.MostSections} parts of a label can have options.");

        var site = call.Site;
        return call.Gives(DataType.Formatted, input => Join(sections, input, site));
    }

    private static object Join(List<Evaluator> sections, ExpressionInput input, Site site)
    {
        var all = new TextSection[sections.Count];
        var length = 0L;
        for (var index = 0; index < all.Length; index++)
        {
            var value = sections[index](input);
            if (value is not TextSection section)
                return Failure.Of(value);
            length += section.Text.Length;
            all[index] = length <= Limits.Length ? section : throw site.Error(Limits.TooLong);
        }
        return new FormattedText(all);
    }

    private static Evaluator Section(Term content, Term?[] options, Site site) => input =>
    {
        var value = content.Evaluate(input);
        var values = Evaluate(options, input);
        if ((value as Failure ?? Array.Find(values, option => option is Failure)) is { } failure)
            return failure;

        var image = value as ImageName;
        var text = image is null ? ValueText.Of(value, site) : "";
        return PartOptions.Section(text, image, values);
    };

    private static Term Image(Call call)
    {
        var name = call.Takes(1).Argument(1, DataType.Text).Evaluate;
        return call.Gives(DataType.Image, Find, Needs.Images);

        object? Find(ExpressionInput input)
        {
            var value = name(input);
            return value is string text ? ImageName.Find(text, input) : Failure.Of(value);
        }
    }

    private static Term FormatNumber(Call call)
    {
        Term?[] terms =
        [
            call.Takes(2).Argument(1, DataType.Number),
            call.Option(2, "locale", DataType.Text),
            call.Option(2, "currency", DataType.Text),
            call.Option(2, "unit", DataType.Text),
            call.Option(2, "min-fraction-digits", DataType.Number),
            call.Option(2, "max-fraction-digits", DataType.Number),
        ];
        if (terms[2] is not null && terms[3] is not null)
            throw call.Site.At(2).Error("a number can have a currency or a unit, but not both.");

        return call.Gives(DataType.Text, input =>
        {
            var values = Evaluate(terms, input);
            if (Array.Find(values, value => value is Failure) is not null || values[0] is not double number)
                return Failure.Of(values[0]);
            var format = new NumberFormat(
                Locale: values[1] as string,
                Currency: values[2] as string,
                Unit: values[3] as string,
                FewestDigits: values[4] as double?,
                MostDigits: values[5] as double?);
            return format.Write(number);
        });
    }

    private static object?[] Evaluate(Term?[] terms, ExpressionInput input) =>
        Array.ConvertAll(terms, term => term?.Evaluate(input));
}
