//! The front door.

use std::{
    fmt,
    path::Path,
    slice,
    sync::{Arc, OnceLock},
};

use lgr_codegen::{Diagnostic, Ruleset, Set, Source};
use lgr_tables::{Disposition, Rejection, Table, TableSet, Variants};

use super::{
    error::Error,
    judge,
    options::{self, Place, TableOptions},
    parcel::{self, Parcel},
};
use crate::explain::{
    spelling::{Doubt, require_label},
    verdict::Verdict,
};

/// One table, or the set that a zone offers. Clones share the tables, and the last frees them.
///
/// It needs the feature `load`.
///
/// ```
/// let tld = lgr::Tables::open_all(&["cyrillic-ru", "uk"], &Default::default())?;
/// assert!(tld.check("xn--n1aeb").tables().eq(["cyrillic-ru", "uk"]));
/// assert!(tld.collides("сор", "cop")?);
/// assert_eq!(tld.variants("сор")?.count(), 17);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Tables {
    shape: Shape,
    /// Generated code leaves this empty until its source is asked for.
    set: Arc<OnceLock<Set>>,
    diagnostics: Arc<[Diagnostic]>,
    /// Empty until it is asked for.
    key_version: OnceLock<u64>,
}

#[derive(Clone, Copy)]
enum Shape {
    /// A bundled table's generated code, by its index.
    Generated(usize),
    /// One member of the set, by its index.
    Member(usize),
    /// One table, with others that block.
    Blocked,
    /// All the members of the set.
    Folder,
}

impl Tables {
    /// Opens a bundled table, a file, a folder of them, or a table in the folders that the variable
    /// `LGR_TABLES` lists. There it goes by file stem, and then by language tag. Failing those,
    /// `confusables` is the [table of all look-alikes](Source::confusables).
    ///
    /// ```
    /// assert!(lgr::Tables::open("uk")?.is_valid("київ"));
    /// assert!(matches!(lgr::Tables::open("tlh"), Err(lgr::Error::NotFound { .. })));
    /// # Ok::<(), lgr::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the name fits no table or several, or a table has mistakes.
    pub fn open(name: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(name, &TableOptions::default())
    }

    /// [`open`](Self::open), with [options](TableOptions).
    ///
    /// ```
    /// let mut options = lgr::TableOptions::default();
    /// options.blocking.push("sap-uk".into());
    /// assert!(lgr::Tables::open_with("uk", &options)?.collides("сор", "cop")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `open`.
    pub fn open_with(name: impl AsRef<Path>, options: &TableOptions) -> Result<Self, Error> {
        let place = options.find(name.as_ref())?;
        let shape = match place {
            Place::Folder(_) => Shape::Folder,
            _ if !options.blocking.is_empty() => Shape::Blocked,
            Place::Bundled(index) if options.lift.is_empty() && !options.case_folding => {
                return Ok(Self::generated(index));
            }
            _ => Shape::Member(0),
        };
        Self::load(shape, &[place], options)
    }

    /// Opens several names as one set, as if their tables were in one folder.
    ///
    /// ```
    /// let both = lgr::Tables::open_all(&["bg", "uk"], &Default::default())?;
    /// assert!(both.check("дом").tables().eq(["bg", "uk"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open), and if there is no table or two have one name.
    pub fn open_all(names: &[impl AsRef<Path>], options: &TableOptions) -> Result<Self, Error> {
        Self::load(Shape::Folder, &options.find_all(names)?, options)
    }

    /// The bundled table with this name, and never a file.
    #[doc(hidden)]
    #[must_use]
    pub fn bundled(name: &str) -> Option<Self> {
        options::bundled(name).map(Self::generated)
    }

    /// A table with the keys and collisions of `confusables`, and few of its variants.
    #[doc(hidden)]
    #[must_use]
    pub fn confusables_for_collisions() -> Self {
        let set = Set::load(&[Source::confusables_for_collisions()], &[]);
        Self::new(
            Shape::Member(0),
            set.expect("Unicode's data is built in, and gives a sound table").into(),
            Arc::default(),
        )
    }

    /// These tables, with [that one](Self::confusables_for_collisions) among those that block.
    #[doc(hidden)]
    pub fn with_confusables(&self) -> Result<Self, Error> {
        let members = self.rulesets().iter().map(Ruleset::share).collect();
        let mut blocking: Vec<_> = self.blocking().iter().map(Ruleset::share).collect();
        blocking.push(Source::confusables_for_collisions().load()?);
        Ok(Self::new(Shape::Folder, Set::new(members, blocking)?.into(), Arc::default()))
    }

    fn blocking(&self) -> &[Ruleset] {
        if self.only().is_some() { &[] } else { self.loaded().blocking() }
    }

    fn generated(index: usize) -> Self {
        Self::new(Shape::Generated(index), OnceLock::new(), Arc::default())
    }

    fn new(shape: Shape, set: OnceLock<Set>, diagnostics: Arc<[Diagnostic]>) -> Self {
        Self { shape, set: Arc::new(set), diagnostics, key_version: OnceLock::new() }
    }

    /// A zone's tables.
    #[cfg(feature = "names")]
    pub(crate) fn of_folder(set: Set) -> Self {
        let diagnostics = set.members().iter().flat_map(Ruleset::diagnostics).cloned().collect();
        Self::new(Shape::Folder, set.into(), diagnostics)
    }

    fn load(shape: Shape, places: &[Place], options: &TableOptions) -> Result<Self, Error> {
        let mut found = Vec::new();
        let members = options.load(places, &mut found)?;
        let blocking = options.load_blocking(&mut found)?;
        let set = Set::new(members, blocking)?;
        Ok(Self::new(shape, set.into(), found.into()))
    }

    /// Whether a U-label or lower-case LDH label meets IDNA2008 and some table. This is the hot path.
    ///
    /// ```
    /// let uk = lgr::Tables::open("uk")?;
    /// assert!(uk.is_valid("київ") && !uk.is_valid("мы"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    #[must_use]
    pub fn is_valid(&self, label: &str) -> bool {
        self.as_set().is_valid(label)
    }

    /// All that can be said of a label in either form.
    ///
    /// ```
    /// let verdict = lgr::Tables::open("uk")?.check("Київ");
    /// assert_eq!(verdict.advice, [lgr::Advice::Spelling("київ".into())]);
    /// # Ok::<(), lgr::Error>(())
    /// ```
    #[must_use]
    pub fn check<'a>(&self, label: &'a str) -> Verdict<'a> {
        match self.only() {
            Some(table) => Verdict::new(table, label),
            None => Verdict::in_set(self.as_set(), label),
        }
    }

    /// Whether two labels in either form block each other. They need not be valid.
    ///
    /// ```
    /// let tables = lgr::Tables::open("sap-uk")?;
    /// assert_eq!(tables.collides("сор", "cop"), Ok(true));
    /// assert_eq!(tables.collides("сор.укр", "cop"), Err(lgr::Doubt::WholeName));
    /// # Ok::<(), lgr::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If either is no label as it stands. Such text would collide with nothing.
    pub fn collides(&self, a: &str, b: &str) -> Result<bool, Doubt> {
        require_label(a)?;
        require_label(b)?;
        Ok(self.as_set().collides(a, b))
    }

    /// [`collides`](Self::collides), where only a "no" needs labels as they stand. Python and C
    /// have always given a "yes" for any text.
    #[doc(hidden)]
    pub fn collides_leniently(&self, a: &str, b: &str) -> Result<bool, Doubt> {
        if self.as_set().collides(a, b) {
            return Ok(true);
        }
        require_label(a)?;
        require_label(b)?;
        Ok(false)
    }

    /// A key that is equal for any two labels that collide. It changes with the [version](Self::key_version).
    ///
    /// ```
    /// let tables = lgr::Tables::open("sap-uk")?;
    /// assert_eq!(tables.bucket_key("ґора")?, tables.bucket_key("гора")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is no label as it stands.
    pub fn bucket_key(&self, label: &str) -> Result<String, Doubt> {
        require_label(label)?;
        Ok(self.as_set().bucket_key(label).to_string())
    }

    /// A number that differs between two sets of tables if any label's [key](Self::bucket_key) does.
    /// See [`Table::key_version`].
    ///
    /// ```
    /// assert_eq!(lgr::Tables::open("xml/sap-uk.txt")?.key_version(), lgr::sap_uk::TABLE.key_version());
    /// # Ok::<(), lgr::Error>(())
    /// ```
    #[must_use]
    pub fn key_version(&self) -> u64 {
        *self.key_version.get_or_init(|| self.as_set().key_version())
    }

    /// The index label (RFC 7940 section 8.5). Some labels that collide have different ones, so store
    /// the [bucket key](Self::bucket_key).
    ///
    /// ```
    /// assert_eq!(lgr::Tables::open("cyrillic-ru")?.index_label("сор")?, "cop");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is no label as it stands.
    pub fn index_label(&self, label: &str) -> Result<String, Doubt> {
        require_label(label)?;
        Ok(self.as_set().common().index_label(label).to_string())
    }

    /// The variants of a label in either form, under [its table](Self::table_for).
    ///
    /// ```
    /// let ru = lgr::Tables::open("cyrillic-ru")?;
    /// assert!(ru.variants("вд")?.map(|it| it.u_label().to_owned()).eq(["bд", "ьд"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If that table makes the label invalid.
    pub fn variants(&self, label: &str) -> Result<Variants<'_>, Rejection> {
        self.as_set().variants(label)
    }

    /// The member that judges a label: the first by name that lets it be registered, or else the
    /// first that accepts it, or else the one that comes nearest to doing so.
    ///
    /// ```
    /// let both = lgr::Tables::open_all(&["bg", "uk"], &Default::default())?;
    /// assert_eq!(both.table_for("київ").name(), "uk");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn table_for(&self, label: &str) -> &Table {
        self.as_set().table_for(label)
    }

    /// The dispositions with these names, for [`Variants::only`].
    ///
    /// ```
    /// let ru = lgr::Tables::open("cyrillic-ru")?;
    /// assert_eq!(ru.variants("вд")?.only(&ru.dispositions(["blocked"])?).count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If one is not in RFC 7940 and no member gives it. It would select nothing.
    pub fn dispositions(
        &self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Vec<Disposition>, Error> {
        let parse = |name: &str| {
            let mut members = self.as_set().members().iter();
            members
                .find_map(|table| judge::disposition(table, name))
                .ok_or_else(|| Error::NoSuchDisposition(name.into()))
        };
        names.into_iter().map(|name| parse(name.as_ref())).collect()
    }

    /// One member by itself, without the tables that block.
    ///
    /// ```
    /// let both = lgr::Tables::open_all(&["bg", "uk"], &Default::default())?;
    /// assert!(both.is_valid("київ") && !both.member("bg")?.is_valid("київ"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is none of that name.
    pub fn member(&self, name: &str) -> Result<Self, Error> {
        let index = self.as_set().members().iter().position(|table| table.name() == name);
        let index = index.ok_or_else(|| Error::NoSuchMember(name.into()))?;
        let shape = if self.only().is_some() { self.shape } else { Shape::Member(index) };
        Ok(Self { shape, key_version: OnceLock::new(), ..self.clone() })
    }

    /// The compiled tables, which do all this and more with no allocation.
    #[inline]
    #[must_use]
    pub fn as_set(&self) -> TableSet<'_> {
        match self.shape {
            Shape::Generated(index) => TableSet::single(&crate::TABLES[index]),
            Shape::Member(index) => TableSet::single(&self.loaded().as_set().members()[index]),
            Shape::Blocked | Shape::Folder => self.loaded().as_set(),
        }
    }

    /// The table, unless this is a folder or others block with it.
    #[must_use]
    pub fn only(&self) -> Option<&Table> {
        matches!(self.shape, Shape::Generated(_) | Shape::Member(_)).then(|| self.as_set().common())
    }

    /// The members as they were read, for the tools of `lgr-codegen`.
    #[must_use]
    pub fn rulesets(&self) -> &[Ruleset] {
        match self.shape {
            Shape::Member(index) => slice::from_ref(&self.loaded().members()[index]),
            _ => self.loaded().members(),
        }
    }

    /// The notes and warnings from reading the tables. Show these to the user.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether this was opened as a folder, or as several names.
    #[doc(hidden)]
    #[must_use]
    pub const fn is_folder(&self) -> bool {
        matches!(self.shape, Shape::Folder)
    }

    /// Whether this runs as generated code.
    #[doc(hidden)]
    #[must_use]
    pub const fn is_generated(&self) -> bool {
        matches!(self.shape, Shape::Generated(_))
    }

    /// All that another process needs to have the same tables, whatever becomes of their files.
    #[doc(hidden)]
    #[must_use]
    pub fn to_parcel(&self) -> Parcel {
        (self.is_folder(), parcel::write(self.rulesets()), parcel::write(self.blocking()))
    }

    /// The reverse of [`to_parcel`](Self::to_parcel).
    #[doc(hidden)]
    pub fn from_parcel((is_folder, members, blocking): Parcel) -> Result<Self, Error> {
        let shape = match (is_folder, blocking.is_empty()) {
            (true, _) => Shape::Folder,
            (false, true) => Shape::Member(0),
            (false, false) => Shape::Blocked,
        };
        Ok(Self::new(shape, parcel::read(members, blocking)?.into(), Arc::default()))
    }

    /// The whole set that this is, or is a member of.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub fn loaded(&self) -> &Set {
        self.set.get_or_init(|| {
            let Shape::Generated(index) = self.shape else { unreachable!("the rest start loaded") };
            Set::load(&[Source::embedded(&crate::SOURCES[index])], &[])
                .expect("the build script has loaded the same bytes")
        })
    }
}

impl fmt::Debug for Tables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_set().fmt(f)
    }
}
