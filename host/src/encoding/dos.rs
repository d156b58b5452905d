//! The code pages of Excel's "CSV (MS-DOS)" and of the Windows console, which `encoding_rs` lacks.

/// A code page's name, and its characters from 0x80 on.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Page {
    pub name: &'static str,
    high: &'static str,
}

pub(super) const CP437: Page = Page {
    name: "cp437",
    high: "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}",
};
pub(super) const CP850: Page = Page {
    name: "cp850",
    high: "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{AD}±‗¾¶§÷¸°¨·¹³²■\u{A0}",
};
pub(super) const CP852: Page = Page {
    name: "cp852",
    high: "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐\
    └┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u{AD}˝˛ˇ˘§÷¸°¨˙űŘř■\u{A0}",
};

impl Page {
    pub fn decode(&self, bytes: &[u8]) -> String {
        let all = Vec::from_iter(('\0'..='\x7F').chain(self.high.chars()));
        bytes.iter().map(|&byte| all[usize::from(byte)]).collect()
    }
}
