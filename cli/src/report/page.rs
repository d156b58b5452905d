//! The report's `index.html`: one page with no scripts, which opens offline.

use super::plot::Svg;
use crate::console::printable;

const STYLE: &str = include_str!("page.css");
const FOOTER: &str = "This is a simulation. Everything shown here was read back from the \
    design's output pins by models of the devices on them. Nothing has run on hardware.";

/// Builds a page from sections, in the order of the calls. All text is escaped, and a section
/// with no entries is left out. Files are named relative to the page.
#[must_use]
pub(crate) struct Page {
    title: String,
    sections: Vec<String>,
}

impl Page {
    /// A page with a heading and an opening sentence.
    pub(crate) fn new(title: &str, lead: &str) -> Self {
        let (title, lead) = (escape(title), escape(lead));
        let header = format!("<header>\n<h1>{title}</h1>\n<p>{lead}</p>\n</header>");
        Self { title, sections: vec![header] }
    }

    /// A picture or an animation, and what it shows in words.
    pub(crate) fn image(self, file: &str, caption: &str) -> Self {
        let image = format!(r#"<img src="{}" alt="The display">"#, url(file));
        let caption = format!("<figcaption>{}</figcaption>", escape(caption));
        self.with(format!(r#"<figure class="display">{image}{caption}</figure>"#))
    }

    /// A player for a sound file.
    pub(crate) fn audio(self, label: &str, file: &str) -> Self {
        let caption = format!("<figcaption>{}</figcaption>", escape(label));
        let player = format!(r#"<audio controls src="{}"></audio>"#, url(file));
        self.with(format!(r#"<figure class="card sound">{caption}{player}</figure>"#))
    }

    pub(crate) fn plot(self, svg: Svg) -> Self {
        self.with(format!(r#"<figure class="card plot">{}</figure>"#, svg.markup()))
    }

    /// Named values under a heading.
    pub(crate) fn figures(self, heading: &str, figures: &[(String, String)]) -> Self {
        let entries = figures.iter().map(|(name, value)| entry(&escape(name), value));
        self.list(heading, "dl", "figures", entries)
    }

    /// A design's name and options. A line breaks only between two options.
    pub(crate) fn design(self, words: &str) -> Self {
        let options = escape(words).replace(" --", "</span> <span>--");
        self.with(format!("<h2>Design</h2>\n<code class=\"card\"><span>{options}</span></code>"))
    }

    pub(crate) fn warnings(self, warnings: &[String]) -> Self {
        let entries = warnings.iter().map(|warning| format!("<li>{}</li>\n", escape(warning)));
        self.list("Warnings", "ul", "warnings", entries)
    }

    /// Links to files, each with what it holds.
    pub(crate) fn files(self, files: &[(&str, &str)]) -> Self {
        let link = |name| format!(r#"<a href="{}">{}</a>"#, url(name), escape(name));
        self.list("Files", "dl", "files", files.iter().map(|(name, what)| entry(&link(name), what)))
    }

    pub(crate) fn render(&self) -> String {
        let (title, sections) = (&self.title, self.sections.join("\n"));
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<main>
{sections}
</main>
<footer>{FOOTER}</footer>
</body>
</html>
"#
        )
    }

    fn list(
        self,
        heading: &str,
        tag: &str,
        class: &str,
        entries: impl Iterator<Item = String>,
    ) -> Self {
        let (heading, entries) = (escape(heading), entries.collect::<String>());
        if entries.is_empty() {
            return self;
        }
        self.with(format!("<h2>{heading}</h2>\n<{tag} class=\"{class}\">\n{entries}</{tag}>"))
    }

    fn with(mut self, section: String) -> Self {
        self.sections.push(section);
        self
    }
}

fn entry(term_html: &str, description: &str) -> String {
    format!("<div><dt>{term_html}</dt><dd>{}</dd></div>\n", escape(description))
}

/// `text`, fit for an element or a double-quoted attribute.
fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// A relative URL for `file`, in which no character can read as a scheme, a query or markup.
fn url(file: &str) -> String {
    file.bytes()
        .map(|byte| match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'.' | b'_' => char::from(byte).into(),
            _ => format!("%{byte:02X}"),
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn users_text_stays_text_everywhere() {
        let text = r#""><script>&"#;
        let html = Page::new(text, text)
            .image(text, text)
            .audio(text, text)
            .figures(text, &[(text.into(), text.into())])
            .design(text)
            .warnings(&[text.into()])
            .files(&[(text, text)])
            .render();
        assert!(!html.contains("<script"));
        assert_eq!(html.matches("&quot;&gt;&lt;script&gt;&amp;").count(), 12);
        assert_eq!(html.matches("=\"%22%3E%3Cscript%3E%26\"").count(), 3);
    }

    #[test]
    fn a_bare_page_needs_no_network_and_says_that_it_is_a_simulation() {
        let html = Page::new("Sign", "").warnings(&[]).figures("Sound", &[]).files(&[]).render();
        assert!(!html.contains("<h2>") && !html.contains("http") && !html.contains("url("));
        assert!(html.contains("Nothing has run on hardware."));
    }
}
