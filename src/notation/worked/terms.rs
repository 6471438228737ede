//! The words that only worked answers use, in English, German, Spanish, Portuguese, French and Russian.
//! A `*` stands for any ending. Case and accents do not matter.

use crate::notation::keywords::{Concept, folded, meaning};
use crate::notation::page::{Phrase, TokenKind};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// No term is longer, so nothing longer is looked up.
const LONGEST_TERM: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    // How a sentence is built.
    /// Says something of a list, as `is` does.
    Verb,
    /// Starts a reason.
    Because,
    /// Starts another statement.
    Therefore,
    /// Takes the force out of a statement.
    Hedge,
    /// Stands for what the question is about.
    It,
    /// May stand anywhere in a statement without changing it.
    Filler,
    /// Takes back what was said before.
    Correction,
    Yes,
    No,
    // Words and languages.
    Word,
    Inside,
    Outside,
    Complement,
    Finite,
    Infinite,
    Nonempty,
    Deterministic,
    Nondeterministic,
    Equal,
    Unequal,
    Disjoint,
    Included,
    NotIncluded,
    // Grammars.
    Type,
    Regular,
    ContextFree,
    ContextSensitive,
    Unrestricted,
    Nullable,
    Generating,
    Reachable,
    Unreachable,
    Useful,
    Useless,
    /// The opposite of a property of variables, in one word.
    Nonnullable,
    Nongenerating,
    // Automata.
    Minimal,
    Distinguishes,
    Suffix,
    Family,
    Pump,
    Prime,
    Larger,
    Condition,
    Derives,
    Closure,
    First,
    Follow,
    /// What is chosen or judged.
    Option,
    /// Heads the column of the unread input.
    Remaining,
    /// Labels a row of a table.
    Row,
}

#[rustfmt::skip]
const TERMS: &[(Term, &str)] = &[
    (Term::Verb, "match matches isn't aren't do does don't doesn't belong belongs lie lies include includes contains \
        gehört gehören liegt liegen pertenece pertenecen está están pertence pertencem estão \
        appartient appartiennent n'appartient n'est принадлеж*"),
    (Term::Because, "because since weil denn da porque pues pois car parce puisque потому поскольку ∵"),
    (Term::Therefore, "so thus hence therefore but while whereas however consequently somit daher deshalb folglich aber \
        entonces pero luego logo portanto então mas donc mais ainsi значит поэтому следовательно но ∴"),
    (Term::Hedge, "if whether might may maybe perhaps could would seem seems look looks appear appears suppose assume \
        were or ob falls wenn vielleicht scheint wäre angenommen oder quizás parece supongamos talvez suponha semble \
        supposons serait ou если ли кажется возможно предположим или ?"),
    (Term::It, "it it's they they're this that both two es sie beide ella él ele ela il elle ils c'est он она они"),
    (Term::Filler, "also indeed clearly obviously really actually even only just then generated accepted recognized \
        recognised described defined i we think conclude say claim that most restrictive highest at of by a auch sogar \
        nur vom erzeugte también generado também gerada aussi engendré n'est также"),
    (Term::Correction, "correction corrected oops sorry korrektur corrección correção исправлен*"),
    (Term::Yes, "yes y yep yeah true correct hold holds gilt ja wahr richtig stimmt sí verdadero cierto sim verdadeiro oui vrai да верно ✓ ✔"),
    (Term::No, "no n nope false incorrect wrong nein falsch falso não non faux нет неверно ✗ ✘"),
    (Term::Word, "word words string strings wort wörter palabra palabras cadena cadenas palavra palavras cadeia cadeias \
        mot mots chaîne слов* строк* цепочк*"),
    (Term::Inside, "in inside within member members element accept accepted accepts valid positive generated derivable derived match matches matched \
        belong belongs contains includes enthalten akzeptiert gehört gehören en dentro pertenece pertenecen aceptad* \
        pertence pertencem aceita aceitas dans appartient appartiennent n'appartient accepté acceptés принадлеж* \
        допуска* ∈ ∋"),
    (Term::Outside, "out outside nonmember nonmembers reject rejected rejects invalid negative außerhalb abgelehnt \
        verworfen fuera rechazad* fora rejeitad* hors rejeté rejetés вне отверга* ∉ ∌"),
    (Term::Complement, "complement* komplement* дополнени*"),
    (Term::Finite, "finite endlich finito finita fini finie конечен конечн*"),
    (Term::Infinite, "infinite unendlich infinito infinita infini infinie бесконеч*"),
    (Term::Nonempty, "nonempty nichtleer непуст*"),
    (Term::Deterministic, "deterministic dfa dpda deterministisch* determinista determinístico déterministe детерминирован*"),
    (Term::Nondeterministic, "nondeterministic nichtdeterministisch* indeterminista недетерминирован*"),
    (Term::Equal, "equal equivalent same identical indistinguishable merge merged gleich äquivalent* iguales equivalentes \
        iguais égaux équivalents равны эквивалентн* совпада*"),
    (Term::Unequal, "different unequal inequivalent differ verschieden ungleich distintos diferentes différents различн*"),
    (Term::Disjoint, "disjoint disjunkt disjuntos disjuntas disjoints непересекающ*"),
    (Term::Included, "included contained subset teilmenge enthalten incluido subconjunto contida contido inclus \
        подмножеств* содержится ⊆ ⊂"),
    (Term::NotIncluded, "⊈ ⊄"),
    (Term::Type, "type typ tipo тип типа"),
    (Term::Regular, "regular regulär reguläre rechtslinear* linkslinear* régulière rationnelle регулярн* праволинейн* \
        автоматн*"),
    (Term::ContextFree, "free cfg kontextfrei* libre independiente livre algébrique hors свободн*"),
    (Term::ContextSensitive, "sensitive csg monoton* noncontracting kontextsensitiv* sensible dependiente sensível \
        contextuelle зависим* неукорачива*"),
    (Term::Unrestricted, "unrestricted enumerable unbeschränkt* irrestricta irrestrita générale неограничен*"),
    (Term::Nullable, "nullable nullables nullierbar* nullbar* anulable anulables anulável anuláveis annulable annulables \
        effaçable effaçables обнуляем* аннулируем*"),
    (Term::Generating, "generating productive terminating erzeugend* produktiv* terminierend* generador* generativ* \
        productiv* gerador* produtiv* productif* порождающ* производящ* продуктивн*"),
    (Term::Reachable, "reachable accessible accessibles erreichbar* alcanzable* accesible* alcançáve* acessíve* \
        atteignable* достижим*"),
    (Term::Unreachable, "unreachable nonreachable inaccessible inaccessibles unerreichbar* inalcanzable* inaccesible* \
        inalcançáve* inacessíve* недостижим*"),
    (Term::Useful, "useful nützlich* útil útiles úteis utile utiles полезн*"),
    (Term::Useless, "useless nutzlos* unnütz* inútil inútiles inúteis inutile inutiles бесполезн*"),
    (Term::Nonnullable, "nonnullable"),
    (Term::Nongenerating, "nongenerating unproductive nonproductive nonterminating unproduktiv* improductiv* improductif* \
        improdutiv* непорождающ* непроизводящ*"),
    (Term::Minimal, "minimal minimum mínimo минимал*"),
    (Term::Distinguishes, "distinguish* separat* marked unterscheid* trennt markiert distingu* marcad* marqué* sépare* \
        различа* различим*"),
    (Term::Suffix, "suffix extension sufijo sufixo suffixe суффикс*"),
    (Term::Family, "set family menge familie conjunto familia ensemble famille множеств* семейств*"),
    (Term::Pump, "pump pumped exponent exponents pumpen pumpfaktor exponente bombeo expoente bombeamento exposant pompage \
        показатель степень"),
    (Term::Closure, "closure closures eclose eclosure hülle abschluss clausura cerradura cierre fecho clôture fermeture \
        замыкани*"),
    (Term::First, "first fi primero primeros prim primeiro premier premiers"),
    (Term::Follow, "follow fo siguiente siguientes sig seguinte sequência suivant suivants"),
    (Term::Option, "option options choice choose pick statement aussage opción afirmación opção afirmação affirmation \
        вариант утверждение"),
    (Term::Prime, "prime primzahl prim primo premier прост*"),
    (Term::Larger, "greater larger bigger least above exceeds größer mindestens mayor maior supérieur grand больш*"),
    (Term::Condition, "condition where with bedingung mit condición condição avec условие где"),
    (Term::Derives, "derives generates produces erzeugt deriva genera gera dérive engendre выводит порождает"),
    (Term::Remaining, "remaining unread rest left restwort resteingabe verbleibend* restante restant reste остат* \
        непрочитан*"),
    (Term::Row, "row length len level zeile länge fila longitud linha comprimento ligne longueur длин*"),
];

/// The terms that a token stands for, with a bit for each.
#[derive(Clone, Copy, Debug, Default)]
pub struct Terms(u64);

impl Terms {
    pub fn has(self, term: Term) -> bool {
        self.0 >> term as u8 & 1 == 1
    }
}

/// A stem keeps its `*`.
static DICTIONARY: LazyLock<FxHashMap<String, Terms>> = LazyLock::new(|| {
    let mut dictionary = FxHashMap::<String, Terms>::default();
    for &(term, spellings) in TERMS {
        for spelling in spellings.split_whitespace() {
            dictionary.entry(folded(spelling)).or_default().0 |= 1 << term as u8;
        }
    }
    dictionary
});

/// Those of the whole word, or else of its longest stem.
pub fn terms(token: &str) -> Terms {
    if token.len() > LONGEST_TERM {
        return Terms::default();
    }
    let mut stem = folded(token);
    if let Some(&whole) = DICTIONARY.get(&stem) {
        return whole;
    }
    while !stem.is_empty() {
        stem.push('*');
        if let Some(&found) = DICTIONARY.get(&stem) {
            return found;
        }
        // The star goes, and the letter before it.
        stem.pop();
        stem.pop();
    }
    Terms::default()
}

pub fn is_term(token: Phrase, term: Term) -> bool {
    terms(token.as_str()).has(term)
}

pub fn is_any_term(token: Phrase, wanted: &[Term]) -> bool {
    let own = terms(token.as_str());
    wanted.iter().any(|&term| own.has(term))
}

pub fn has_term(phrase: Phrase, term: Term) -> bool {
    phrase.pieces().any(|token| is_term(token, term))
}

/// Whether the phrase is one word with this meaning among the keywords of all answers.
pub fn means(word: Phrase, concept: Concept) -> bool {
    word.is(TokenKind::Word) && meaning(word.as_str()).has(concept)
}

/// Whether some word of the phrase has this meaning.
pub fn says(phrase: Phrase, concept: Concept) -> bool {
    phrase.words().any(|word| means(word, concept))
}

pub fn says_any(phrase: Phrase, concepts: &[Concept]) -> bool {
    concepts.iter().any(|&concept| says(phrase, concept))
}
