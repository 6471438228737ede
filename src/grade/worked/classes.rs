//! Equivalent states, and the classes of Myhill and Nerode.

use super::lists::{self, content_lines, labelled};
use super::{Marked, Marking, marking};
use crate::decide::Subject;
use crate::model::{Automaton, Dfa, Word};
use crate::notation::text::{Brackets, foreign_words, name_key};
use crate::notation::{Diagnostic, Reader, Span, excerpt};

/// What a student says of two states: whether they are equivalent, and where.
pub type Claim = ([usize; 2], bool, Span);

pub(super) fn mark(automaton: &Automaton, reader: &mut Reader) -> Marked {
    let (names, reachable) = (&automaton.states.names, automaton.reachable());
    let class = &Dfa::from_deterministic(automaton, reader.alphabet.width()).classes()[1..];
    let claims = match marking::read(names, reader)? {
        Some(claims) => claims,
        None => read_classes(names, &reachable, reader)?,
    };
    let mut marking = Marking::of("pairs of states that are, or are said to be, equivalent");
    for ([one, other], said, span) in claims {
        let fault = match (said, class[one] == class[other]) {
            (false, false) => continue,
            (true, true) => None,
            (true, false) => Some(Diagnostic::error(format!("{} and {} are not equivalent", names[one], names[other]))),
            (false, true) => Some(
                Diagnostic::error(format!("{} is equivalent to a state that it is kept apart from", names[one]))
                    .hint(format!("that state is {}", names[other])),
            ),
        };
        marking.count(fault.map(|fault| fault.at(span)));
    }
    Ok(marking)
}

/// `{1} {2, 3}`, one class a line, or `2 = 3`. A state that is left out stands alone, or if unreachable, is dropped.
fn read_classes(names: &[String], reachable: &[bool], reader: &mut Reader) -> Result<Vec<Claim>, Diagnostic> {
    let (plain, state) =
        (crate::model::Alphabet::default(), |name: &str| names.iter().position(|known| *known == name_key(name)));
    let (brackets, mut places) = (Brackets(&plain), vec![None::<(usize, Span)>; names.len()]);
    let has_state = |line: &str| {
        line.contains(['{', '['])
            || line.split([' ', ',', '=', '≡', '~']).filter(|part| !part.is_empty()).all(|part| state(part).is_some())
    };
    let mut classes = Vec::new();
    // States are apart unless they are said to be together.
    let is_denial = |line: &&str| line.contains(['≠', '≢', '≁']) || line.contains("!=");
    for line in content_lines(reader, has_state).into_iter().filter(|line| !is_denial(line)) {
        let is_working =
            line.contains(['{', '[']) && line.split(['{', '[']).next().is_some_and(|label| label.contains([':', '=']));
        let list = if is_working { labelled(line, reader).1 } else { line };
        let list = brackets
            .inside(list, '{', '}')
            .filter(|inner| inner.starts_with('{') && state(list).is_none())
            .unwrap_or(list);
        let own = match list.starts_with(['{', '[', '(']) {
            true => list
                .split_inclusive(['}', ']', ')'])
                .map(|class| class.trim_start_matches([' ', ',', ';', '|']))
                .filter(|class| class.len() > 1)
                .collect(),
            false if list.contains(['=', '≡', '~']) => list.split([';', '|', ',']).collect(),
            false => list.split([';', '|']).collect::<Vec<_>>(),
        };
        // A labelled line that lists a state again is the next round of a refinement.
        if is_working
            && own
                .iter()
                .flat_map(|class| members(class))
                .any(|name| classes.iter().any(|earlier: &&str| members(earlier).any(|other| other == name)))
        {
            classes.clear();
        }
        classes.extend(own);
    }
    for (index, class) in classes.iter().enumerate() {
        for name in members(class) {
            let state = state(name).ok_or_else(|| {
                reader
                    .error(name, format!("`{}` is no state of the automaton", excerpt(name)))
                    .hint("write the classes as {q0} {q1, q2}")
            })?;
            if places[state].replace((index, reader.span(class))).is_some_and(|(earlier, _)| earlier != index) {
                return Err(reader.error(name, format!("{name} is in two classes")).hint("each state belongs to one"));
            }
        }
    }
    let first = places
        .iter()
        .flatten()
        .next()
        .ok_or_else(|| {
            Diagnostic::error("there are no classes of states in this file")
                .hint("write them as {q0} {q1, q2}, or as a marking table")
        })?
        .1;
    let counted = |state: &usize| places[*state].is_some() || reachable[*state];
    let pairs = (0..names.len())
        .filter(counted)
        .flat_map(|one| (one + 1..names.len()).filter(counted).map(move |other| [one, other]));
    Ok(pairs
        .map(|[one, other]| {
            (
                [one, other],
                places[one].is_some() && places[one] == places[other],
                places[one].map_or(first, |place| place.1),
            )
        })
        .collect())
}

fn members(class: &str) -> impl Iterator<Item = &str> {
    class.split(|sign: char| sign.is_whitespace() || "{}[](),=≡~".contains(sign)).filter(|name| !name.is_empty())
}

/// One word from each class.
pub(super) fn mark_representatives(given: &Subject, reader: &mut Reader) -> Marked {
    let dfa = given.dfa().expect("the exercise checked that the language is regular").widened(given.size);
    let (mut marking, mut seen, alphabet) =
        (Marking::of("classes"), Vec::<(crate::model::State, Word)>::new(), reader.declared);
    for line in content_lines(reader, |line| {
        line.contains(',') && !line.contains(" the ")
            || line.starts_with('[')
            || line.split_once(':').is_some_and(|(_, word)| !word.is_empty() && foreign_words(word, alphabet) == 0)
            || line.chars().all(|c| alphabet.uses(c))
    }) {
        // In `[a] = the words that end in a` the representative comes first.
        let (label, rest) = labelled(line, reader);
        let list = if label.starts_with('[') { label } else { rest };
        for part in list.split(|sign| "[]".contains(sign) && !alphabet.uses(sign)) {
            for (word, span) in lists::words(part, reader)? {
                let (class, shown) = (dfa.run(dfa.start, &word), excerpt(&reader.alphabet.show(&word)));
                let fault = match seen.iter().find(|(other, _)| *other == class) {
                    _ if word.iter().any(|symbol| symbol.index() >= given.size) => {
                        Some(format!("{shown} is no word over the alphabet"))
                    }
                    twin => twin.map(|(_, other)| {
                        format!(
                            "no suffix tells {shown} from {}, so they are in one class",
                            reader.alphabet.show(other)
                        )
                    }),
                };
                seen.extend(fault.is_none().then_some((class, word)));
                marking.count(fault.map(|message| Diagnostic::error(message).at(span)));
            }
        }
    }
    let classes = dfa.to_automaton().states.count();
    if seen.len() < classes {
        marking.charge(
            Diagnostic::error("some class has no representative").hint(format!("there are {classes} classes")),
            classes - seen.len(),
        );
    }
    Ok(marking)
}

fn names_pair(text: &str) -> bool {
    [",", " and ", " vs "].iter().any(|sign| text.contains(sign))
}

/// For each pair of the words a line `u, v: suffix`; for two words, the suffix alone.
pub(super) fn mark_suffixes(given: &Subject, words: &[Word], reader: &mut Reader) -> Marked {
    let (mut marking, alphabet) = (Marking::of("pairs"), reader.declared);
    let mut open: Vec<[&Word; 2]> = words
        .iter()
        .enumerate()
        .flat_map(|(index, one)| words[index + 1..].iter().map(move |other| [one, other]))
        .collect();
    for line in content_lines(reader, |line| {
        line.contains([':', '=']) && !line.ends_with(':') && (names_pair(line) || line.starts_with(['z', 's', 'S']))
            || line.chars().all(|c| alphabet.uses(c))
    })
    .into_iter()
    .take(400)
    {
        let (label, text) = labelled(line, reader);
        let text = labelled(text, reader).1;
        let named: Vec<Word> = if names_pair(label) {
            let halves = Brackets(alphabet).unwrap(label, '(', ')').split(" vs ");
            halves
                .map(|half| lists::words(half, reader))
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .flatten()
                .map(|(word, _)| word)
                .collect()
        } else {
            words.to_vec()
        };
        let (suffix, span) = (lists::word(text, reader)?, reader.span(text));
        let ([one, other], true) = (&named[..], named.iter().all(|word| words.contains(word))) else {
            return Err(reader
                .error(line, "this does not name two of the words")
                .hint("write a line such as `a, ab: b` for each pair"));
        };
        open.retain(|pair| *pair != [one, other] && *pair != [other, one]);
        let longer = [one, other].map(|word| [&word[..], &suffix].concat());
        let [left, right] = longer.each_ref().map(|word| excerpt(&reader.alphabet.show(word)));
        match given.test(&longer[0]).known().zip(given.test(&longer[1]).known()) {
            Some((first, second)) => marking.count((first == second).then(|| {
                Diagnostic::error(format!(
                    "{left} and {right} are both {} the language",
                    if first { "in" } else { "outside" }
                ))
                .at(span)
            })),
            None => marking.undecided = Some(Diagnostic::error("the work limit was reached on this suffix").at(span)),
        }
    }
    open.into_iter().for_each(|[one, other]| {
        marking.count(Some(Diagnostic::error(format!(
            "no suffix is given for {} and {}",
            alphabet.show(one),
            alphabet.show(other)
        ))))
    });
    Ok(marking)
}
