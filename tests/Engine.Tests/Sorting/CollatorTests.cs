using MapLabel.Engine.Text.Sorting;

namespace MapLabel.Engine.Tests.Sorting;

public class CollatorTests
{
    [Theory]
    [InlineData("fi", "Aura|Vaasa|Über|Ylä|Zeta|Åbo|Ähtäri|Öljy")]
    [InlineData("sv-FI", "Alby|Oxie|Zinken|Åre|Älvdalen|Örebro")]
    [InlineData("de", "Ähre|Alm|Maße|Mast|Ofen|Öl|Ost|Zug")]
    [InlineData("da", "Zoo|Ærø|Øster|Aarhus|Åsum")]
    [InlineData("es", "Ávila|Canto|Canuto|Caña|Nuez|Ñora|Oca")]
    [InlineData("cs", "Cukr|Čas|Hora|Hrad|Cheb|Idea")]
    [InlineData("pl", "Lublin|Łódź|Zory|Źródło|Żary")]
    [InlineData("tr", "Cuma|Çan|Irmak|Isparta|İçel|İzmir")]
    [InlineData("hu", "Cukor|Csaba|Ozora|Ördög|Sütő|Szeged")]
    [InlineData("uk", "Гусь|Ґанок|Иванка|Ірпінь|Їжак|Йод")]
    [InlineData("ru", "5|Арбат|Яуза|Eliseev|Zara")]
    [InlineData("", "Ёлка|Есаул|Игла|Йод|Кама")]
    [InlineData("", "(Old)|2|9 b|010|11|A 9|A 10|A-1|Ab|New York|Newark|Αθήνα|Москва")]
    [InlineData("", "cote|Cote|coté|côte|Cotes")]
    [InlineData("fi", "Zeta|A\u0308hta\u0308ri|Öljy")]
    public void Names_are_sorted_as_their_language_sorts(string language, string inOrder)
    {
        var names = inOrder.Split('|');
        var collator = new Collator(language);

        Assert.Equal(names, Enumerable.Reverse(names).OrderBy(collator.KeyOf, StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("fi", "ähtäri", "Ä")]
    [InlineData("de", "Ähre", "A")]
    [InlineData("cs", "Cheb", "Ch")]
    [InlineData("da", "Aarhus", "Å")]
    [InlineData("tr", "İzmir", "İ")]
    [InlineData("en", "5th Avenue", "")]
    public void A_name_is_listed_under_a_letter_of_its_language(string language, string name, string initial) =>
        Assert.Equal(initial, new Collator(language).InitialOf(name) ?? "");

    [Theory]
    [InlineData("fi", "Yrjönkatu|Hämeentie|Töölö|Café Ursula|Bulevardi")]
    [InlineData("sv", "Götgatan|Åsögatan|Slussen")]
    [InlineData("de", "Mühlweg|Bäckerstraße|Köln")]
    [InlineData("es", "Calle Mayor|Logroño|Cádiz")]
    [InlineData("", "Łódź|Köln|Plzeň|Besançon|Tromsø")]
    [InlineData("", "Žilina|Kraków|Zlín|Vác|Šibenik|Rhône|Zürich|Győr|Nîmes")]
    [InlineData("uk", "Київ|Львів|Одеса")]
    [InlineData("ru", "улица Покровка|Хохловский переулок|Арбат")]
    [InlineData("", "Alpha|Beta")]
    public void The_language_is_taken_from_the_names_only_if_they_make_it_evident(string language, string names)
    {
        var guess = new AlphabetGuess();
        Array.ForEach(names.Split('|'), guess.Count);

        Assert.Equal(language, guess.Language() ?? "");
    }
}
