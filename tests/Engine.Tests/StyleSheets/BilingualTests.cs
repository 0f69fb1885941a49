using MapLabel.Engine.StyleSheets;

namespace MapLabel.Engine.Tests.StyleSheets;

public class BilingualTests
{
    [Theory]
    [InlineData("{name:en}\n{name}", "Cologne", "Köln", "Cologne\nKöln")]
    [InlineData("{name:en}\n{name}", "Sellin", "Sellin", "Sellin")]
    [InlineData("{name}\n({name:en})\n{low} m", "Rigi", "Rigi", "Rigi\n5 m")]
    [InlineData("{low}\n{high}", "Rigi", "Rigi", "5\n5")]
    public void A_name_that_both_languages_share_is_set_once(string template, string english, string local, string text)
    {
        Dictionary<string, object> fields = new() { ["name:en"] = english, ["name"] = local, ["low"] = 5.0, ["high"] = 5.0 };

        Assert.Equal(text, TextTemplate.Of(template).Fill(fields));
    }
}
