% Numbers its items, sorts them by name and year, and prints a dash for a repeated author.
ENTRY { author title journal month year } {} {}
STRINGS { above }
MACRO {jan} {"Jan."}
MACRO {jcs} {"J. Coastal Stud."}

FUNCTION {or.nothing} { duplicate$ empty$ { pop$ "" } 'skip$ if$ }
FUNCTION {first.name} { author #1 "{f.~}{vv~}{ll}" format.name$ }

FUNCTION {item} { "\bibitem{" cite$ * "}%" * write$ newline$ }

FUNCTION {default.type}
{ item
  author above = { "\bysame" } 'first.name if$ ", " * write$
  author 'above :=
  "\worktitle{" title "t" change.case$ * "}" * write$
  crossref empty$ 'skip$ { ", in \cite{" crossref * "}" * write$ } if$
  journal empty$ 'skip$ { ", " journal * write$ } if$
  month empty$ 'skip$ { ", " month * write$ } if$
  year empty$ { "empty year in " cite$ * warning$ "" } { ", " year * } if$
  add.period$ write$ newline$
}

READ

FUNCTION {presort} { author #1 "{ll}" format.name$ purify$ " " * year or.nothing * 'sort.key$ := }
ITERATE {presort}
SORT

FUNCTION {open}
{ "\providecommand{\worktitle}[1]{\emph{#1}}" write$ newline$
  "\begin{thebibliography}{9}" write$ newline$
}
EXECUTE {open}
ITERATE {call.type$}
FUNCTION {close} { "\end{thebibliography}" write$ newline$ }
EXECUTE {close}
