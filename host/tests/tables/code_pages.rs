//! Text that is not in Unicode.

use glowcast_host::label::PriceList;
use glowcast_host::lines::Lines;
use glowcast_host::text::{self, Encoding};

use crate::saved;

/// Products, as a shop that saves in each code page would name them.
const SHOPS: [(&str, &str); 15] = [
    (
        "windows-1250",
        "Mąka,Masło,Mięso,Żółty ser,Śmietana,Jabłka,Sól,Ogórki,Kiełbasa,Pączki,Śledź,Gęś,Wędlina,Ryż,Bułka",
    ),
    (
        "windows-1250",
        "Pečivo,Čaj,Vepřové,Hovězí,Máslo,Rýže,Kuře,Těstoviny,Hořčice,Čočka,Růže,Ořechy,Třešně,Řepa,Pepř",
    ),
    (
        "windows-1251",
        "Молоко,Хлеб,Сыр,Масло,Чай,Сахар,Яблоки,Гречка,Колбаса,Рыба,Соль,Мука,Капуста",
    ),
    ("KOI8-U", "Молоко,Хлеб,Сыр,Масло,Чай,Сахар,Яблоки,Гречка,Колбаса,Рыба,Соль,Мука,Капуста"),
    ("windows-1253", "Γάλα,Ψωμί,Τυρί,Λάδι,Ζάχαρη,Μήλα,Ρύζι,Καφές,Μέλι,Αλάτι,Ελιές,Κρασί,Νερό"),
    (
        "windows-1254",
        "Yoğurt,Şeker,Pirinç,Fındık,Soğan,Kaşar,Balık,Ayçiçek yağı,Fıstık,Mısır,Kayısı,Buğday,Salatalık,Şeftali,Vişne,Tarçın",
    ),
    ("windows-1255", "חלב,לחם,גבינה,חמאה,סוכר,תפוחים,אורז,קפה,דבש,מלח,זיתים,ביצים,עגבניות"),
    ("windows-1256", "حليب,خبز,جبن,زبدة,سكر,تفاح,أرز,قهوة,عسل,ملح,زيتون,دجاج,طماطم"),
    (
        "windows-1257",
        "Sūris,Dešra,Žuvis,Kiaušiniai,Grietinė,Varškė,Bulvės,Ryžiai,Vištiena,Svogūnai,Kopūstai,Braškės,Uogienė",
    ),
    ("windows-874", "น้ำตาล,ข้าวสาร,ขนมปัง,กาแฟ,เกลือ,น้ำปลา,ไข่ไก่,มะนาว,กล้วย,มะพร้าว,น้ำมัน,นมสด,ปลาทู"),
    ("windows-1250", "Főzőtejszín,Sütőpor,Szőlő,Tejföl,Fűszer"),
    ("GBK", "牛奶,面包,鸡蛋,大米,苹果,白糖,绿茶,猪肉,酱油,豆腐,香蕉,啤酒,花生"),
    ("Big5", "牛奶,麵包,雞蛋,白米,蘋果,砂糖,綠茶,豬肉,醬油,豆腐,香蕉,啤酒,花生"),
    (
        "Shift_JIS",
        "牛乳,食パン,たまご,お米,りんご,砂糖,緑茶,豚肉,しょうゆ,豆腐,バナナ,ビール,みかん",
    ),
    ("EUC-KR", "우유,식빵,계란,사과,설탕,녹차,돼지고기,간장,두부,바나나,맥주,김치,라면"),
];

const WESTERN: &str = "Crème fraîche,Bœuf,Pâté,Maïs,Goûter,Noël,Français,Gruyère,Œufs,Pêche,Côte,Où,Müsli,Größe,\
    Käse,Süßkartoffel,Öl,Smørrebrød,Blåbær,Æbler,Rødgrød,Øl,Räksmörgås,Jalapeño,Piña,Limón,¡Olé!,Azúcar,Pão,Açúcar,\
    Limões,Maçã,Romã,Avelã,Caffè,Tiramisù,Così,Però,Jäätelö,Šokolaad,£1.99,2 €,½ kg,20°C,5 m²,3 m³,\
    Nº 5,10µF,Coca-Cola®,Joe’s,“Bio”,9–5,2×4,CAFÉ,CRÈME,Soße,Kølerør,Bière,Açaí,Tequeños,Crêpe,Lærdal,Þorskur,Brauð,Súrmjólk,Smjör";

fn list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let rows = (1..).zip(names).map(|(label, name)| format!("{label};{name};1,99\n"));
    format!("label;name;price\n{}", String::from_iter(rows))
}

fn encoded(page: &str, text: &str) -> Vec<u8> {
    let (bytes, _, lost) = encoding_rs::Encoding::for_label(page.as_bytes()).unwrap().encode(text);
    assert!(!lost, "{page} lacks some of {text}");
    bytes.into()
}

fn read(bytes: &[u8], given: Option<&str>) -> Result<String, String> {
    let given = given.map(|name| name.parse().unwrap());
    text::read_as(saved(bytes).path(), 1 << 20, given).map_err(|error| error.to_string())
}

#[test]
fn a_list_reads_right_or_its_error_names_the_encoding() {
    let mut faults = Vec::new();
    for (page, names) in SHOPS {
        // One or two words of these are also possible in another.
        let least = if ["1254", "1255", "1256", "1257"].iter().any(|it| page.ends_with(it)) {
            3
        } else {
            1
        };
        for count in [least, 3, 4, 5, 8, 99] {
            let text = list(names.split(',').take(count));
            match read(&encoded(page, &text), None) {
                Ok(read) if read == text => {}
                Err(error) if error.contains(page) && error.contains("--encoding") => {}
                other => faults.push(format!("{page}, {count} rows: {other:?}")),
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_dozen_words_of_another_script_need_no_option() {
    for (page, names) in SHOPS.into_iter().filter(|(_, it)| !it.contains(['a', 'e'])) {
        let text = list(names.split(','));
        assert_eq!(read(&encoded(page, &text), None), Ok(text), "{page}");
    }
}

#[test]
fn western_lists_of_any_length_stay_windows_1252() {
    let names = Vec::from_iter(WESTERN.split(','));
    let lists = [1, 2, 3, 6, 15, names.len()].into_iter().flat_map(|count| names.windows(count));
    let outcomes = lists
        .map(|names| list(names.iter().copied()))
        .map(|it| (read(&encoded("windows-1252", &it), None), it));
    let faults = Vec::from_iter(outcomes.filter(|(read, text)| read.as_ref() != Ok(text)));
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_given_encoding_is_used_by_files_and_streams() {
    for (page, names) in SHOPS {
        let (name, given) = (names.split(',').next().unwrap(), page.parse().ok());
        let bytes = encoded(page, name);
        assert_eq!(read(&bytes, Some(page)).as_deref(), Ok(name));
        assert_eq!(Lines::new_as(&bytes[..], given).next().unwrap().unwrap(), name);
    }
    let flour = saved(encoded("windows-1250", &list(["Mąka"])));
    let list = PriceList::read_as(flour.path(), "cp1250".parse().ok()).unwrap();
    assert_eq!(list.items[0].words[0].text(), "MAKA");
    assert_eq!(read("\u{FEFF}Mąka".as_bytes(), Some("gbk")).as_deref(), Ok("Mąka"));
    assert!(
        read(b"a\nCaf\xE9", Some("utf8"))
            .unwrap_err()
            .contains("line 2 is not valid UTF-8, which was given")
    );
    assert!("klingon".parse::<Encoding>().unwrap_err().contains("such as utf-8"));
}

#[test]
fn dos_and_macintosh_text_is_named_and_can_be_read() {
    for (page, bytes, text) in [
        ("cp850", &b"M\x81sli, Caf\x82"[..], "Müsli, Café"),
        ("cp850", b"Caf\x82", "Café"),
        ("macintosh", b"Cr\x8Fme br\x9El\x8Ee", "Crème brûlée"),
    ] {
        let error = read(bytes, None).unwrap_err();
        assert!(error.contains(page), "{error}");
        assert_eq!(read(bytes, Some(page)).as_deref(), Ok(text));
    }
    assert!(read(b"\xFF\xFE\0\0a\0\0\0", None).unwrap_err().contains("UTF-32"));
}
