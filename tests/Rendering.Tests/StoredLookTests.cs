using System.Text.Json;
using MapLabel.Rendering.Web.Styling;

namespace MapLabel.Rendering.Tests;

public class StoredLookTests
{
    [Fact]
    public void A_look_that_a_half_done_job_stored_keeps_its_symbolizers()
    {
        const string Stored = """{"Id":7,"IsArea":false,"FirstZoom":3,"Coats":[[{"Paint":{"Width":2},"Rank":1}]]}""";

        Assert.Equal(2, JsonSerializer.Deserialize<BaseLook>(Stored).Symbolizers[0][0].Paint.Width);
    }
}
