using MapLabel.Advisors.Language.Jinja;

namespace MapLabel.Advisors.Tests.Language;

public class JinjaTests
{
    [Theory]
    [InlineData("a\n  {% if true %}\n b\n  {% endif %}\n {{ 1 }}\n", "a\n b\n 1")]
    [InlineData("a \n{#- note -#}\n b {{- 'c' -}} \n d", "abcd")]
    [InlineData("{{ 'a\\n\\'' \"}}\" }}{{ {'a': {'b': 2}}.a['b'] }}", "a\n'}}2")]
    [InlineData("{{ 1 + 2 * 3 }} {{ -7 // 2 }} {{ -7 % 3 }} {{ 1 / 2 }} {{ 'a' * 2 ~ 1 }}", "7 -4 2 0.5 aa1")]
    [InlineData("{{ 'x' + ' y ' | trim + 'z' }} {{ not a is defined }} {{ not a | default(false) }}", "xyz True True")]
    [InlineData("{{ '' or 'b' }}{{ 'c' if 0 }}{{ 'd' if 1 not in [2] else 'e' }}{{ none }}", "bdNone")]
    [InlineData(
        "{{ [1, 2, 3][::-1] }} {{ 'abcd'[1:-1] }} {{ [1, 2][-1] }} {{ [1][5] is undefined }}",
        "[3, 2, 1] bc 2 True")]
    [InlineData("{{ 'a</t>\\nb'.split('</t>')[-1].lstrip('\\n') }} {{ 'ab'.startswith(('x', 'a')) }}", "b True")]
    [InlineData("{% set n = 0 %}{% for i in range(3) %}{% set n = i %}{% endfor %}{{ n }}", "0")]
    [InlineData("{% set s = namespace(n=0) %}{% for i in range(4) %}{% set s.n = s.n + i %}{% endfor %}{{ s.n }}", "6")]
    [InlineData(
        "{% for i in range(9) if i is odd %}{% if i > 5 %}{% break %}{% endif %}{{ loop.index }}{{ i }}{% endfor %}",
        "112335")]
    [InlineData(
        "{% for k, v in {'b': 1, 'a': 2} | dictsort %}{{ k }}{{ v }}{{ ',' if not loop.last }}{% endfor %}",
        "a2,b1")]
    [InlineData("{% for i in [] %}a{% else %}b{% endfor %}{% if 0 %}c{% elif 1 %}d{% else %}e{% endif %}", "bd")]
    [InlineData("{% macro m(a, b=2) %}{{ a }}{{ b }}{% endmacro %}{{ m(1) }}{{ m(b=4, a=3) }}", "1234")]
    [InlineData("{% set a %} x {% endset %}{% filter upper %}{{ a | trim }}y{% endfilter %}", "XY")]
    [InlineData("{{ [{'r': 'a'}, {'r': 'b'}] | selectattr('r', 'equalto', 'b') | map(attribute='r') | join }}", "b")]
    [InlineData("{{ {'a': [true, none, 'é']} | tojson }}", "{\"a\": [true, null, \"é\"]}")]
    [InlineData("{% if tools %}{{ tools | unheard_of }}{% endif %}{{ strftime_now('%d %b %Y') }}", "26 Jul 2024")]
    public void A_template_gives_what_Jinja_gives(string source, string expected) =>
        Assert.Equal(expected, Render(source));

    [Theory]
    [InlineData("{% include 'other' %}", "'include'")]
    [InlineData("{{ 1 | unheard_of }}", "'unheard_of'")]
    [InlineData("{% if true %}", "ends too early")]
    [InlineData("a\n{{ 'b }}", "line 2")]
    [InlineData("{{ 1 + 'a' }}", "misuses")]
    [InlineData("{{ 1 // 0 }}", "misuses")]
    [InlineData("{{ range(0, 1, 0) }}{{ range(2000000000) }}", "too much")]
    [InlineData("{{ 'a' * 2000000000 }}", "too much")]
    [InlineData("{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}", "too much")]
    [InlineData(
        "{% set s = namespace(t='a') %}{% for i in range(99) %}{% set s.t = s.t + s.t %}{% endfor %}",
        "too much")]
    [InlineData("{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}", "too ")]
    [InlineData("{% set a = [] %}{{ a ~ a.append(a) }}", "too ")]
    public void A_faulty_or_endless_template_is_stopped_with_its_cause(string source, string cause) =>
        Assert.Contains(cause, Assert.Throws<TemplateException>(() => Render(source)).Message);

    [Theory]
    [InlineData("{{ ", "(")]
    [InlineData("{{ ", "not ")]
    [InlineData("", "{%if 1%}")]
    public void Deep_nesting_does_not_overflow_the_stack(string start, string opening) =>
        Assert.Throws<TemplateException>(
            () => Render(start + string.Concat(Enumerable.Repeat(opening, 190_000 / opening.Length)) + " }}"));

    private static string Render(string source) => new JinjaTemplate(source).Render(new Dictionary<string, object>());
}
