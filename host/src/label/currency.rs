//! The signs and names of currencies, and how their countries write amounts.

use super::PriceFault;

/// What a lone mark before three digits is known to mean, as in `1,234` or `1.234`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Marks {
    Unknown,
    Thousands,
    /// A point stays in doubt, as fuel is priced in tenths of a cent.
    CommaThousands,
    PointThousands,
    Decimals,
    PointDecimals,
}

#[derive(Clone, Copy)]
pub(super) struct Currency {
    pub marks: Marks,
    /// How many decimals a round amount is shown with.
    pub places: usize,
    /// What follows an amount that is in hundredths.
    pub coin: Option<char>,
}

const fn unit(marks: Marks, places: usize) -> Currency {
    Currency { marks, places, coin: None }
}

const fn coin(sign: char) -> Currency {
    Currency { marks: Marks::Unknown, places: 0, coin: Some(sign) }
}

/// Names in capitals, without their points and spaces. Any letters would let `2 LBS` pass as a price.
const NAMES: [(Currency, &str); 9] = [
    (
        unit(Marks::Thousands, 0),
        "¥ ￥ JP¥ 円 ₩ ￦ 원 ₫ Đ VNĐ ĐỒNG ₲ GS RP JPY KRW VND CLP ISK PYG UGX RWF BIF DJF GNF KMF VUV \
         XAF XOF XPF CFA FCFA YEN WON DONG RUPIAH IRR تومان",
    ),
    (unit(Marks::Thousands, 2), "HUF FT FORINT IDR COP COL$"),
    (
        unit(Marks::CommaThousands, 2),
        "$ US$ C$ CA$ A$ AU$ NZ$ HK$ S$ MX$ NT$ RD$ £ ￡ E£ ₹ ₨ ৳ ₱ ฿ ₪ ₦ ₵ GH₵ CN¥ 元 圆 圓 块 RS RM KSH \
         TSH TK USD GBP AUD NZD HKD SGD TWD MXN INR PKR LKR NPR BDT CNY RMB THB MYR PHP ILS NIS \
         AED SAR QAR EGP NGN KES TZS GHS DOP GTQ JMD RUPEE RUPEES YUAN BAHT RINGGIT NAIRA SHEKEL \
         SHEKELS POUND POUNDS DOLLAR DOLLARS S/ रु रू रुपये টাকা บาท שח دإ رس جم",
    ),
    (
        unit(Marks::PointThousands, 2),
        "R$ ₺ TL KR DKR NKR SKR ZŁ ZL KČ KC LEI LEU DIN ДИН ДЕН BRL TRY DKK NOK SEK PLN CZK RON RSD \
         MKD ARS UYU KRONER KRONOR KRONE KRONA KORUN ZŁOTY ZLOTY ZŁOTYCH LIRA REAL REAIS",
    ),
    (unit(Marks::PointDecimals, 3), "KWD BHD OMR JOD LYD KD BD JD دك دب رع دأ"),
    (unit(Marks::Decimals, 3), "TND DT دت"),
    (coin('¢'), "¢ ￠ C CT CTS CENT CENTS"),
    (coin('P'), "P PENCE"),
    (
        unit(Marks::Unknown, 2),
        "¤ ֏ ؋ ៛ ﷼ R FR SFR BS LEK LEKË KN EURO EUROS FRANC FRANCS FRANKEN PESO PESOS RAND SOLES \
         DINAR DINARS DIRHAM DIRHAMS DH DHS RIYAL RIYALS RUBLE RUBLES ROUBLE ROUBLES HRYVNIA TENGE \
         Р РУБ РУБЛЬ РУБЛЯ РУБЛЕЙ ГРН ЛВ ЛЕВА ТГ ТЕНГЕ СОМ СУМ ЕВРО ΕΥΡΏ ΕΥΡΩ ريال ریال درهم دينار جنيه \
         دم دج EUR CHF CAD RUB UAH BGN PEN ZAR AFN ALL AMD ANG AOA AWG AZN BAM BBD BMD BND BOB BSD \
         BTN BWP BYN BZD CDF CRC CVE DZD ERN ETB FJD FKP GEL GIP GMD GYD HNL HRK HTG IQD KHR KPW \
         KYD KZT LAK LBP LRD LSL MAD MDL MGA MMK MNT MOP MRU MUR MVR MWK MZN NAD NIO PAB PGK SBD \
         SCR SDG SHP SLE SOS SRD SSP STN SYP SZL TJS TMT TOP TTD UZS VES WST XCD XCG YER ZMW ZWG",
    ),
];

/// What else a heading may say of a price.
const HEADING_WORDS: &str = "in each incl inc including with vat tax gst ttc gross retail";

impl Currency {
    pub fn named(word: &str) -> Option<Self> {
        let word = word.replace(['.', ' ', '"', '״'], "").to_uppercase();
        let listed = NAMES.iter().find(|(_, names)| names.split(' ').any(|it| it == word));
        // Any other sign, perhaps with the letters of its country.
        let sign = word.trim_matches(|it: char| it.is_ascii_uppercase());
        let is_sign = sign.parse().is_ok_and(|it| matches!(it, '\u{20A0}'..='\u{20C1}'))
            && sign == word
            || sign == "$"
                && (word.ends_with('$') && word.len() <= 4
                    || ["$U", "$US", "$CA"].contains(&&*word));
        listed.map(|(it, _)| *it).or(is_sign.then_some(unit(Marks::Unknown, 2)))
    }

    /// The currency that the words before and after an amount name, if there are any.
    pub fn around(before: &str, after: &str) -> Result<Option<Self>, PriceFault> {
        let named = |word: &str| match word.trim_matches(['.', ' ']) {
            "" => Ok(None),
            word => Self::named(word).map(Some).ok_or(PriceFault::NotMoney),
        };
        // A sign and its code may stand together: `$ CAD`.
        let named = |word: &str| {
            named(word).or_else(|_| {
                named(word.trim().strip_prefix('$').filter(|it| it.len() > 2).unwrap_or(word))
            })
        };
        let is_dollar = |word: &str| word.trim() == "$";
        Ok(match (named(before)?, named(after)?) {
            (Some(Self { coin: Some(_), .. }), _) | (Some(_), Some(Self { coin: Some(_), .. })) => {
                return Err(PriceFault::NotMoney);
            }
            // Where `$` comes last, as in Quebec, a comma marks decimals.
            (None, Some(_)) if is_dollar(after) => Some(unit(Marks::Unknown, 2)),
            // A code says which country's sign it is.
            (Some(first), Some(_)) if is_dollar(after) || first.places == 0 => Some(first),
            (first, last) => last.or(first),
        })
    }

    /// The currency that a heading's remark names.
    pub fn in_remark(remark: &str) -> Option<Self> {
        let is_name = |word: &&str| !HEADING_WORDS.split(' ').any(|it| it == *word);
        let currency = words(remark).filter(is_name).find_map(Self::named)?;
        // A bare sign helps to read the amounts, but does not change how they are shown.
        Some(if remark.contains(char::is_alphabetic) { currency } else { unit(currency.marks, 2) })
    }
}

/// Whether a remark says only what the currency, the tax or the unit is.
pub(super) fn describes_amounts(remark: &str) -> bool {
    let amount = remark.split('/').next().unwrap_or_default();
    let mut words = words(amount).take_while(|&word| word != "per");
    words.all(|word| {
        HEADING_WORDS.split(' ').any(|it| it == word) || Currency::named(word).is_some()
    })
}

fn words(remark: &str) -> impl Iterator<Item = &str> {
    let words = remark.split(|it: char| it.is_whitespace() || "()[]（）,:_-/*".contains(it));
    words.map(|word| word.trim_matches('.')).filter(|word| !word.is_empty())
}
