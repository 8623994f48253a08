"""Tables that each hold one person's answers to one question: matrices and lists of pairs.

`locating` finds squares (`by_labels`, `by_numbers`, `by_bounds`), and `edges` checks what touches
them. `matrices`, `lists` and `best_worst` make a `Table` of each. `arranging` then links them by
their `captions` (`linking`), drops the `workings`, tells whose they are (`people`), asks what is
still unclear (`strays`, `questions`), and checks the reading against the file's `printed_weights`.
"""
