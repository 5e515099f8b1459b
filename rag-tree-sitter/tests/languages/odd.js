// Each rule has a shape that `node-types.json` describes badly.
module.exports = grammar({
  name: "odd",
  supertypes: $ => [$.value, $.name],
  extras: $ => [/\s/, $._directive],
  rules: {
    sheet: $ => repeat(choice($.value, $.guard, $.use, $.target, $.move, $.pair, $.stop, $.twice)),
    value: $ => choice($.word, $.group, $.list),
    word: _ => /[A-Z]+/,

    // `test` brings brackets into the enum that `group` and `list` have for their items.
    guard: $ => seq("if", field("test", choice($.word, seq("<", $.value, ">"), seq("[", "]")))),
    group: $ => seq("(", choice($.value, $.spread), ")"),
    list: $ => seq("[", repeat(choice($.value, $.spread)), "]"),
    spread: $ => seq("*", $.word),

    // `target` is listed as a token, and has children here.
    use: $ => seq("use", alias($.value, $.target)),
    target: _ => "@",

    // A cursor gives `bare` for each child of `pair`, which has no such field.
    pair: $ => seq("pair", field("right", $.name), field("left", $.name), repeat(field("rest", $.name)), ";"),
    name: $ => choice(field("bare", $.word), $.spread),

    // One node in two fields that are both required.
    twice: $ => seq("twice", field("outer", $._inner)),
    _inner: $ => field("inner", $.word),

    move: $ => seq("move", $.word, "to", field("into", $.word)),

    // A leaf with room for an extra, and an extra that is hidden.
    stop: _ => seq("stop", "here"),
    _directive: $ => seq("#", $.pragma),
    pragma: _ => /![a-z]+/,
  },
});
