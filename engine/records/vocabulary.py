"""What headings and units mean, in English, Spanish, Portuguese, French and German."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from engine.records.options import DAYS_IN, Role

_UNITS = {
    "hour": "h|hrs?|hours?|horas?|heures?|stunden?",
    "day": "d|j|days?|dias?|jours?|tage?n?|lebenstage?|masttage?|doc|dof|dph|dpb|dpf|dah|dayonfeed",
    "week": "w|wks?|weeks?|sem|semanas?|semaines?|wochen?|lebenswochen?|kw",
    "month": "mo|mths?|months?|mes|meses|mois|monate?n?",
    "year": "yrs?|years?|anos?|ans?|annees?|jahre?n?",
    "mg": "mg",
    "g": "g|gr|grs|gms?|grams?|gramm|grammes?|gramos?|gramas?",
    "kg": "kgs?|kilos?|kilogra[a-z]+|quilos?",
    "t": "tons?|tonnes?|toneladas?|tonnen?",
    "oz": "oz|ounces?",
    "lb": "lbs?|pounds?|libras?",
    "head": "un|units?|pcs|pieces?|heads?|birds?|fish|pigs?|aves|stk|stuck|cabecas?|cabezas?",
}
_UNIT_PATTERNS = {unit: re.compile(words) for unit, words in _UNITS.items()}
_TIME_WORDS = "|".join(_UNITS[unit] for unit in DAYS_IN)
_TOTALS = re.compile(
    r"(grand |sub ?|weekly |week \d* ?|monthly )?(totals?|totaux|totales|totais|"
    r"sum|summe|zwischensumme|suma|soma|somme|"
    r"gesamt\w*|insgesamt|sous total|average|avg|mean|media|promedio|moyenne|"
    r"mittel\w*|durchschnitt|acumulado|overall)\b"
)

_DATE = r"(?<!to )\bdate|datum|fecha|\bdata\b|timestamp"
_ORIGIN = (
    r"birth|born|hatch|placement|stocking|stocked|arrival|start|nac|naiss|geburt|schlupf|einstall|alojamento|siembra"
)
_WEIGHT = r"weight|wght|\bwg?t\b|\b[am]?[blg]w\b|peso|poids|gewicht|\bmass|\bmasa\b|\bpv\b"
_FEED = r"feed|food|intake|racao|racion|alimento|aliment|pienso|futter|consum|consomm|balanceado|\bfi\b"
_DEATHS = r"death|dead|died|\bmort|muert|baja|obito|verlust|\btote\b|abgang|ausfall|\bloss|pertes|perdas|sterb|verendet"
_CUMULATIVE = r"cum|cml|kum|\bacc?um?\b|to date|so far|running"
_TOTAL = r"total|\btot\b|gesamt|bulk|batch|\blote?\b|\bsum\b"
_SAMPLE = r"sample|muestra|amostra|echantillon|probe|weighed|pesad[oa]s|\bpeses?\b|\bpesees\b|gewogen"
_EACH = (
    r"\bavg?\b|averag|\bmean|\bmedi[oa]\b|promedio|moyen|mittel|durchschn|\bper\b|\bpor\b|\bpar\b|\bpro\b|\bje\b|"
    r"individ|einzel|each|\b[am]bw\b|\b(bird|head|fish|pig|ave|tier|animal)\b"
)
_ALIVE = (
    r"alive|\blive\b|living|vivos|vivas|vivant|lebend|bestand|effectif|population|poblacion|"
    r"plantel|\bstock\b|remaining|saldo|survivors"
)
_COUNT = (
    r"count|\bnumber|\bnum\b|\bno\b|\bnr\b|\bn\b|cantidad|quantidade|\bqtde?\b|\bqty\b|quantit|numero|nombre|"
    r"\bnb\b|anzahl|stuck|\b(birds|fish|pigs|heads?|animals|aves|peces|peixes|animales|animais|tiere|sujets)\b"
)
CONTAINERS = re.compile(
    r"\b(bags?|sacks?|baskets?|crates?|trays?|buckets?|bolsas?|sacos?|sacs?|poches?|paniers?|cestas?|beutel|korb)\b"
)
_GROUP = (
    rf"{CONTAINERS.pattern}|\b(pen|tank|pond|cage|house|shed|flock|batch|group|chick|pig|bird|animal|fish|id|tag|"
    r"lote?|tanque|estanque|viveiro|jaula|corral|baia|galpao|galpon|aviario|grupo|bassin|etang|parc|groupe|becken|"
    r"teich|stall|bucht|gruppe|tier)\b"
)
_DERIVED = (
    r"gain|ganho|ganancia|zunahme|zuwachs|\bgm[dq]\b|\badg\b|\bfcr\b|conver|verwert|\bsd\b|\bstd\b|\bse\b|\bcv\b|"
    r"deviat|desvi|uniform|\bmin\b|\bmax\b|water|\bagua\b|\beau\b|wasser|temperat|length|longitud|longueur|"
    r"comprimento|lange|price|cost|precio|preco|prix|preis|type|rownames|\bindex\b|\blog\b|\bln\b|diff"
)
_NOT_MEASURED = (
    r"target|standard|\bref\b|objec?ti|\bmeta\b|\bsoll|\bziel|norme|padrao|estandar|expected|"
    r"predicted|initial|inicial|\bstart|anfang|birth"
)
_PRICE = r"price|prc|precio|preco|prix|preis|\brate\b|tarif|valor unit"
_QUANTITY = (
    r"qty|quantit|cantidad|quantidade|\bqtde?\b|\bqte\b|menge|\bsold\b|vendid|vendu|"
    r"verkauft|absatz|demand|nachfrage|volume"
)


class Meaning(NamedTuple):
    """Of several columns with one role, those with the highest `score` are taken."""

    role: Role
    score: int = 2


Meanings = Callable[[str], Meaning | None]


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Lower-case words without accents, with digits set apart."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text[:200].casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", plain))


def unit_named(word: str) -> str | None:
    return next((unit for unit, pattern in _UNIT_PATTERNS.items() if pattern.fullmatch(word)), None)


def unit_in_heading(heading: str, among: dict[str, float]) -> str | None:
    """A letter after a pen's name or number, as in "Tank G", is no unit."""
    words = folded(heading) if heading != "G" else ""
    words = re.sub(rf"(?:{_GROUP}|\d) [a-z]\b", "", words) if not re.search(r"[(\[]", heading) else words
    words = re.sub(r"(weight|peso|poids|gewicht|age|edad|idade|alter)(?=[a-z]{1,6}\b)", r"\1 ", words)
    return next((unit for word in reversed(words.split()) if (unit := unit_named(word)) in among), None)


def is_total(text: str) -> bool:
    return bool(_TOTALS.match(folded(text)))


def says_daily(heading: str) -> bool:
    return _has(r"daily|diari[oa]|quotidien|journalier|taglich|\b(day|dia|jour|tag|d)\b", folded(heading))


def says_each(heading: str) -> bool:
    return _has(_EACH, folded(heading))


def says_origin(heading: str) -> bool:
    """As in "Hatch date": where ages start, not when something was weighed."""
    return _has(_ORIGIN, folded(heading))


def _has(pattern: str, words: str) -> bool:
    return re.search(pattern, words) is not None


def _time_meaning(words: str) -> Meaning | None:
    if _has(r"\b(age|edad|idade|alter|lebensalter)\b", words):
        return Meaning(Role.AGE, 3)
    if _has(rf"\b({_TIME_WORDS}|time|tiempo|tempo|temps|zeit|period[oe]?)\b", words) and (
        len(words) > 1 or words == "d"
    ):
        return Meaning(Role.AGE, 3 if _has(r"\b[a-z]{2,}", words) else 1)
    return Meaning(Role.AGE, 1) if words in ("t", "x") else None


@lru_cache(maxsize=4096)
def growth_meaning(heading: str) -> Meaning | None:
    """None for a heading that means nothing here, whose values may then speak for it."""
    words, percent = folded(heading), "%" in heading
    if _has(r"^[dghjw] \d+$", words):
        return None  # a pen or a sample such as "D1", whose letter is no unit
    if _has(_DATE, words):
        return Meaning(Role.DATE)
    if _has(r"^(age|edad|idade|alter)(days?|weeks?|dias|d|wk)?\b|^days? ?on ?feed|^(feeding|weigh\w*) day", words):
        return Meaning(Role.AGE, 3)
    if _has(_DERIVED, words):
        return Meaning(Role.IGNORED)
    score, so_far = 0 if _has(_NOT_MEASURED, words) else 2, _has(_CUMULATIVE, words)
    if _has(_FEED, words):
        return Meaning(Role.CUMULATIVE_FEED if so_far else Role.FEED, score)
    if _has(r"surv(?!ivors)|superviv|sobreviv|uberleb|viab|liveab|livab", words):
        return Meaning(Role.SURVIVAL, score)
    if _has(_DEATHS, words):
        if percent or _has(r"rate|taux|taxa|tasa|percent|pct|prozent", words):
            return Meaning(Role.CUMULATIVE_MORTALITY if so_far else Role.MORTALITY, score)
        return Meaning(Role.CUMULATIVE_DEATHS if so_far else Role.DEATHS, score)
    if _has(r"biomas", words):
        return Meaning(Role.TOTAL_WEIGHT, score)
    if _has(_WEIGHT, words) and not percent:
        container = CONTAINERS.search(words) and not _has(r"\d|\b[a-f]\b", words)
        if (_has(f"{_TOTAL}|{_SAMPLE}", words) or container) and not _has(_EACH, words):
            return Meaning(Role.TOTAL_WEIGHT, score)
        return Meaning(Role.WEIGHT, score + bool(score and _has(_EACH, words)))
    if percent or not score:
        return Meaning(Role.IGNORED)
    weight_unit = unit_in_heading(heading, dict.fromkeys(("g", "kg", "lb"), 1.0))
    if weight_unit:
        return Meaning(Role.TOTAL_WEIGHT if _has(f"total|gesamt|{_SAMPLE}", words) else Role.WEIGHT, 1)
    if not _has(rf"(?:{_GROUP}) \w{{1,2}}$", words) and (time := _time_meaning(words)):
        # "Tag" is a day in German, and an animal's number in English.
        return Meaning(Role.AGE, 2) if words == "tag" else time
    if _has(_SAMPLE, words):
        return Meaning(Role.SAMPLE_SIZE)
    if _has(_ALIVE, words):
        return Meaning(Role.COUNT, 3)
    if _has(rf"^(?:{_GROUP})( no| nr| number| id)?$", words) and words != "fish":
        return Meaning(Role.GROUP)
    if _has(_COUNT, words):
        return Meaning(Role.COUNT)
    if _has(_GROUP, words):
        return Meaning(Role.GROUP, 1)
    return Meaning(Role.WEIGHT, 1) if words in ("y", "w") else None


@lru_cache(maxsize=4096)
def demand_meaning(heading: str) -> Meaning | None:
    words = folded(heading)
    if _has(_DATE, words):
        return Meaning(Role.DATE)
    if _has(
        r"^[lg](avg|tot)|\b(log|ln|lag)\b|cost|costo|custo|cout|kosten|purchase|bought|compra|achat|einkauf|feed|rownames",
        words,
    ):
        return Meaning(Role.IGNORED)
    overall = _has(r"^(tot|avg)|total|average|mean|gesamt", words)
    if _has(
        r"revenue|takings|income|turnover|ingreso|receita|faturamento|recette|chiffre|umsatz|erlos|importe|"
        r"montant|betrag|total price|precio total|preco total|prix total|gesamtpreis|valor total",
        words,
    ):
        return Meaning(Role.REVENUE)
    if _has(_PRICE, words):
        return Meaning(Role.PRICE, 3 + overall)
    if _has(r"stock|inventor|inventar|on hand|existencia|estoque|bestand|lager|vorrat|display", words):
        return Meaning(Role.STOCK)
    if _has(_QUANTITY, words):
        return Meaning(Role.QUANTITY, 3 + overall)
    if any(unicodedata.category(character) == "Sc" for character in heading):
        return Meaning(Role.PRICE if _has(r"/|per|por", heading.lower()) else Role.REVENUE, 1)
    if words == "q" or _has(
        rf"\b(sales|ventas|vendas|ventes|verkauf\w*|anzahl|count|unidades|kgs?|lbs?)\b|^({_UNITS['head']})$|{_WEIGHT}",
        words,
    ):
        return Meaning(Role.QUANTITY, 2 if words == "q" or unit_in_heading(heading, {"kg": 1, "lb": 1}) else 1)
    if time := _time_meaning(words):
        return time
    if words in ("total", "amount", "valor"):
        return Meaning(Role.REVENUE, 1)
    # Economists write a price as P, or as P and the good's name.
    is_price = re.fullmatch(r"p|p ?(?!op|rod|ers|er|ond|en|ack|aid|ay|ro|ie|la|ag|ou)[a-z]{1,7}", words)
    return Meaning(Role.PRICE, 2 if words == "p" else 1) if is_price else None
