import pytest

from checked import Checked


@pytest.mark.parametrize(
    ("languages", "source", "target"),
    [
        ("en fr", "It weighs 1,234.5 kg.", "Il pèse 1\u202f234,5 kg."),
        ("en de", "It costs $15,000.", "Es kostet 15.000 $."),
        ("en de", "It costs 15000 francs.", "Es kostet 15’000 Franken."),
        ("en fr", "Install version 3.2.1 now.", "Installez la version 3.2.1 maintenant."),
        ("en de", "We open on May 12, 2020.", "Wir öffnen am 12.05.2020."),
        ("en fr", "We open on 05/12/2020.", "Nous ouvrons le 12 mai 2020."),
        ("en de", "We open on 2020-05-12.", "Wir öffnen am 12.5.2020."),
        ("en ja", "We open on May 12, 2020.", "2020年5月12日に開店します。"),
        ("en fr", "We close at 5:30 pm.", "Nous fermons à 17 h 30."),
        ("en de", "We close at 5:30 p.m. today.", "Wir schließen heute um 17.30 Uhr."),
        ("en fr", "We open at 9:00 today.", "Nous ouvrons à 9 h ce jour."),
        ("en fr", "We are open from 2 to 6 pm.", "Nous ouvrons de 14 h à 18 h."),
        ("en fr", "Add 3 eggs and 21 nuts.", "Ajoutez trois œufs et vingt et une noix."),
        ("en de", "Turn it three times.", "Drehen Sie es 3-mal."),
        ("en de", "Turn it 3 times.", "Drehen Sie es dreimal."),
        ("en ru", "It takes 2 minutes.", "Это займёт около двух минут."),
        ("en fr", "Add 1 egg to it.", "Ajoutez-y un œuf."),
        ("en fr", "Come on the first of the month.", "Venez le 1er du mois."),
        ("en ar", "It has 25 rooms.", "فيه ٢٥ غرفة."),
        ("en ja", "It has 25 rooms.", "部屋は２５室あります。"),
        ("ja en", "部屋は二十五室ある。", "It has 25 rooms."),
        ("ja en", "昭和35年に建てられた。", "It was built in 1960."),
        ("ja en", "1631年（寛永8年）に建てられた。", "It was built in 1631."),
        ("en de", "It costs £1,250 a month.", "Es kostet 1.250 Pfund (1.400 Euro) im Monat."),
        ("en hi", "It has 1,200,000 seeds.", "इसमें 12,00,000 बीज हैं।"),
        ("en fr", "We sold 1.5 million loaves.", "Nous avons vendu 1 500 000 pains."),
        ("en es", "We sold 2 billion loaves.", "Vendimos 2.000 millones de panes."),
        ("en ja", "We sold 12,500 loaves.", "パンを1万2500個売りました。"),
        ("en fr", "It dates from the 19th century.", "Il date du XIXe siècle."),
        ("en fr", "It dates from the 1990s.", "Il date des années 90."),
        ("en fr", "Walk for 10 miles.", "Marchez sur 16 km."),
        ("en fr", "Heat it to 350°F now.", "Chauffez-le à 180 °C."),
        ("en fr", "Call 555-0100-22 today.", "Appelez le 55 50 10 022 ce jour."),
        ("en fr", "It needs 16kb of room.", "Il lui faut 16 Ko de place."),
        ("en ja", "Give a hexadecimal digit.", "16 進数の数字を指定します。"),
        ("en ja", "Add more than three eggs.", "卵を 4 つ以上加えます。"),
        ("en ja", "Add more than 3 eggs.", "卵を 4 つ以上加えます。"),
        ("en fr", "Use a 3rd party tool.", "Utilisez un outil externe."),
        ("en fr", "See [this](/en/page-1) now.", "Voyez [ceci](/fr/page-1) maintenant."),
        (
            "en fr",
            "Bake the loaf for 20 minutes. Then let it cool down on the rack.",
            "Faites cuire le pain au four. Après 20 minutes, laissez-le refroidir.",
        ),
    ],
)
def test_a_number_in_the_target_language_s_way_is_no_finding(languages, source, target):
    assert Checked(source, target, languages).findings == []


@pytest.mark.parametrize(
    ("source", "target", "mended"),
    [
        ("Bake for 20 minutes.", "Cuire 30 minutes.", "Cuire 20 minutes."),
        ("Bake for 1 hour.", "Cuire pendant 2 h.", "Cuire pendant 1 h."),
        ("It weighs 1.5 kg.", "Il pèse 15 kg.", "Il pèse 1,5 kg."),
        ("It weighs 1,500 kg.", "Il pèse 1,5 kg.", "Il pèse 1\u00a0500 kg."),
        ("It needs Node 18.3.", "Il faut Node 16.3.", "Il faut Node 18.3."),
        ("It needs 3.2.1 now.", "Il faut la 3.1.2.", "Il faut la 3.2.1."),
        ("It needs ES2015 now.", "Il faut ES2016.", "Il faut ES2015."),
        ("We close at 5 pm.", "On ferme à 18 h.", None),
        ("We sold 2 billion.", "On a vendu 2 millions.", None),
        ("Bake for 20 minutes.", "Cuire quelques minutes.", None),
        ("Bake for 2 minutes.", "Cuire trois minutes.", None),
        ("Bake for some minutes.", "Cuire pendant 20 minutes.", None),
        (
            "Bake for 20 minutes. Rest for 30 minutes.",
            "Cuire 30 minutes. Reposer 30 minutes.",
            "Cuire 20 minutes. Reposer 30 minutes.",
        ),
    ],
)
def test_a_wrong_number(source, target, mended):
    checked = Checked(source, target)
    assert checked.codes == ["number"]
    assert checked.mended() == mended


def test_a_wrong_number_is_found_however_much_it_troubles_the_aligner():
    source = "# Step 12\n\nUse 250 g, 12 eggs and 40 ml.\n\nWait 15 minutes.\n\nServe it warm.\n"
    target = (
        "# Étape 13\n\nPrenez 520 g, 21 œufs et 45 ml.\n\nAttendez 50 minutes.\n\nServez chaud.\n"
    )
    assert Checked(source, target).places == ["13", "520", "21", "45", "50"]
