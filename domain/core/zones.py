"""Time zones by the names that people give them."""

import re
from zoneinfo import available_timezones

CITIES = {
    "Europe/Kaliningrad": "Калининград",
    "Europe/Moscow": "Москва, Санкт-Петербург, Архангельск, Белгород, Брянск, Великий Новгород, "
    "Владикавказ, Владимир, Вологда, Воронеж, Грозный, Иваново, Йошкар-Ола, Казань, Калуга, "
    "Кострома, Краснодар, Курск, Липецк, Махачкала, Мурманск, Нальчик, Нижний Новгород, Орёл, "
    "Пенза, Петрозаводск, Псков, Ростов-на-Дону, Рязань, Саранск, Смоленск, Сочи, Ставрополь, "
    "Сыктывкар, Тамбов, Тверь, Тула, Чебоксары, Ярославль",
    "Europe/Kirov": "Киров",
    "Europe/Volgograd": "Волгоград",
    "Europe/Samara": "Самара, Ижевск, Тольятти",
    "Europe/Astrakhan": "Астрахань",
    "Europe/Saratov": "Саратов",
    "Europe/Ulyanovsk": "Ульяновск",
    "Asia/Yekaterinburg": "Екатеринбург, Курган, Оренбург, Пермь, Салехард, Сургут, Тюмень, Уфа, "
    "Ханты-Мансийск, Челябинск",
    "Asia/Omsk": "Омск",
    "Asia/Novosibirsk": "Новосибирск",
    "Asia/Barnaul": "Барнаул, Горно-Алтайск",
    "Asia/Tomsk": "Томск",
    "Asia/Novokuznetsk": "Новокузнецк, Кемерово",
    "Asia/Krasnoyarsk": "Красноярск, Абакан, Кызыл, Норильск",
    "Asia/Irkutsk": "Иркутск, Улан-Удэ",
    "Asia/Chita": "Чита",
    "Asia/Yakutsk": "Якутск, Благовещенск",
    "Asia/Vladivostok": "Владивосток, Биробиджан, Хабаровск",
    "Asia/Magadan": "Магадан",
    "Asia/Sakhalin": "Южно-Сахалинск",
    "Asia/Kamchatka": "Петропавловск-Камчатский",
    "Asia/Anadyr": "Анадырь",
    "Europe/Minsk": "Минск",
    "Europe/Chisinau": "Кишинёв",
    "Asia/Almaty": "Алматы, Астана",
    "Asia/Ashgabat": "Ашхабад",
    "Asia/Baku": "Баку",
    "Asia/Bishkek": "Бишкек",
    "Asia/Dushanbe": "Душанбе",
    "Asia/Tashkent": "Ташкент",
    "Asia/Tbilisi": "Тбилиси",
    "Asia/Yerevan": "Ереван",
}
MOSCOW_HOURS = 3


def zone_of_place(typed: str) -> str | None:
    """From a city, МСК+2, or an IANA name in any letter case or with no continent."""
    name = _plain(re.sub(r"^г\.? +|^г\.", "", typed.strip(), flags=re.IGNORECASE))
    if moscow := re.fullmatch(r"(?:мск|msk)(?: *([-+−–]) *([0-9]))?", typed.strip().lower()):
        shift = int(moscow[2] or 0) * (1 if moscow[1] == "+" else -1)
        return f"{MOSCOW_HOURS + shift:+03}:00" if shift else "Europe/Moscow"
    for zone, cities in CITIES.items():
        if name in map(_plain, cities.split(", ")):
            return zone
    known = sorted(available_timezones())
    whole = [zone for zone in known if _plain(zone) == name]
    ends = [zone for zone in known if _plain(zone).endswith(f"/{name}")]
    return next(iter(whole or (ends if len(ends) == 1 else ())), None)


def places(language: str) -> list[str]:
    """Names to offer."""
    cities = sorted(city for each in CITIES.values() for city in each.split(", "))
    return cities if language == "ru" else list(CITIES)


def _plain(name: str) -> str:
    return " ".join(re.sub("[-_–]", " ", name.casefold().replace("ё", "е")).split())
