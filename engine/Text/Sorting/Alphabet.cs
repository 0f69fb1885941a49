namespace MapLabel.Engine.Text.Sorting;

/// <summary>What sets one language's order of letters apart, and what gives its names away.</summary>
/// <param name="Order">
/// Chains such as <c>z&lt;å&lt;ä=æ</c>. Each starts at a plain letter. A letter after <c>&lt;</c> is one of its own,
/// and one after <c>=</c> is sorted with the letter before it.
/// </param>
/// <param name="Letters">Those beyond ASCII that its names are written with.</param>
/// <param name="Words">Common words and endings of its names.</param>
internal sealed record Alphabet(string Language, string Order, string Letters = "", string Words = "")
{
    /// <summary>What all languages share: letters that stand elsewhere than their codes say.</summary>
    public const string CommonOrder =
        "e<ə i<ı n<ŋ z<þ д<ђ е<є з<ѕ и<і<й<ј л<љ н<њ т<ћ ч<џ";

    private const string Danish = "z<æ=ä<ø=ö<å=aa y=ü";
    private const string Croatian = "c<č<ć d<dž<đ l<lj n<nj s<š z<ž";

    /// <summary>Of two that suit some names equally, the first is taken.</summary>
    public static IReadOnlyList<Alphabet> All { get; } =
    [
        new("en", "", "", "street road avenue lane drive"),
        new("de", "", "äöüß", "straße strasse gasse platz weg dorf hausen"),
        new("fr", "", "àâçéèêëîïôùûüœ", "rue chemin boulevard allée impasse"),
        new("it", "", "àèéìòù", "via viale piazza vicolo"),
        new("es", "n<ñ", "áéíóúüñ", "calle plaza paseo camino"),
        new("pt", "", "áàâãçéêíóôõú", "rua travessa praça"),
        new("fi", "z<å<ä=æ<ö=ø y=ü", "äöåé", "katu tie kuja polku tori puisto järvi mäki joki lahti"),
        new("sv", "z<å<ä=æ<ö=ø y=ü", "åäöé", "gatan vägen gränd torget köping"),
        new("da", Danish, "æøåé", "gade vej stræde"),
        new("nb", Danish, "æøåé", "gata veien vegen"),
        new("nn", Danish),
        new("no", Danish),
        new("pl", "a<ą c<ć e<ę l<ł n<ń o<ó s<ś z<ź<ż", "ąćęłńóśźż", "ulica aleja"),
        new("cs", "c<č h<ch r<ř s<š z<ž", "áčďéěíňóřšťúůýž", "náměstí ulice"),
        new("tr", "c<ç g<ğ h<ı o<ö s<ş u<ü", "âçğıîöşûü", "sokak sokağı caddesi"),
        new("hu", "c<cs d<dz<dzs g<gy l<ly n<ny o<ö=ő s<sz t<ty u<ü=ű z<zs", "áéíóöőúüű", "utca út tér"),
        new("ro", "a<ă<â i<î s<ș=ş t<ț=ţ", "ăâîșşțţ", "strada bulevardul"),
        new("et", "s<š<z<ž w<õ<ä<ö<ü", "äöõüšž", "tänav tee maantee puiestee"),
        new("hr", Croatian, "čćđšž", "ulica cesta trg"),
        new("bs", Croatian),
        new("sl", "c<č<ć d<đ s<š z<ž"),
        new("sk", "a<ä c<č h<ch o<ô r<ř s<š z<ž", "áäčďéíĺľňóôŕšťúýž", "ulica námestie"),
        new("lt", "c<č i=y s<š z<ž", "ąčęėįšųūž", "gatvė"),
        new("lv", "c<č g<ģ k<ķ l<ļ n<ņ s<š z<ž", "āčēģīķļņšūž", "iela"),
        new("is", "a<á d<ð e<é i<í o<ó u<ú y<ý z<þ<æ=ä<ö=ø<å", "áðéíóúýþæö", "vegur stræti braut"),
        new("sq", "c<ç d<dh e<ë g<gj l<ll n<nj r<rr s<sh t<th x<xh z<zh", "çë", "rruga"),
        new("az", "c<ç e<ə g<ğ h<x<ı k<q o<ö s<ş u<ü", "çəğıöşü", "küçəsi"),
        new("vi", "a<ă<â d<đ e<ê o<ô<ơ u<ư", "", "đường phố"),
        new("uk", "г<ґ и<і<ї<й<ј", "іїєґ", "вулиця провулок") { PutsLatinLast = true },
        new("be", "у<ў", "іў", "вуліца") { PutsLatinLast = true },
        new("ru", "", "", "улица переулок проспект набережная площадь проезд") { PutsLatinLast = true },
        new("bg", "") { PutsLatinLast = true },
        new("el", "") { PutsLatinLast = true },
    ];

    /// <summary>Whether it has a script of its own, which comes before names in Latin letters.</summary>
    public bool PutsLatinLast { get; init; }

    /// <summary>Null for a language that has only the common order, or is not known here.</summary>
    public static Alphabet? Of(string? tag) =>
        tag is null ? null : All.FirstOrDefault(alphabet => Languages.Is(tag, alphabet.Language));
}
