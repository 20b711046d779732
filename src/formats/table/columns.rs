//! Which of a table's columns are used, and saying so.

use super::cells::excerpt;
use super::names::Role;
use super::rows::{Column, Table};
use crate::error::ensure_data;
use crate::wording::listed;
use crate::{Error, Result};

impl Table<'_> {
    /// The first column with this role.
    pub(super) fn headed(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == Some(role))
    }

    /// The columns that hold more than row numbers.
    pub(super) fn data_columns(&self) -> impl DoubleEndedIterator<Item = usize> + Clone + use<> {
        usize::from(self.columns[0].role == Some(Role::RowNumber))..self.columns.len()
    }

    /// The one that is headed so, or else the first.
    pub(super) fn frequency_column(&self) -> usize {
        self.headed(Role::Frequency).or_else(|| self.data_columns().next()).unwrap_or(0)
    }

    /// The columns that may hold a curve or an estimate: first those that are not headed as an error or a mask.
    pub(super) fn value_columns(&self) -> Vec<usize> {
        let frequency = self.frequency_column();
        let mut others: Vec<usize> = self.data_columns().filter(|&index| index != frequency).collect();
        others.sort_by_key(|&index| {
            matches!(self.columns[index].role, Some(Role::Error(_) | Role::Mask | Role::Keep | Role::Drop))
        });
        others
    }

    /// The column that a person has asked for, by its number from 1 or by its heading.
    pub(super) fn chosen(&self, choice: &str) -> Result<usize> {
        let matching = |is_it: &dyn Fn(&Column) -> bool| -> Vec<usize> {
            (0..self.columns.len()).filter(|&index| is_it(&self.columns[index])).collect()
        };
        let mut found = matching(&|column| choice.parse() == Ok(column.number));
        if found.is_empty() {
            found = matching(&|column| column.name.as_ref().is_some_and(|name| name.text == choice));
        }
        if found.is_empty() {
            found = matching(&|column| column.name.as_ref().is_some_and(|name| name.is_called(choice)));
        }
        match found[..] {
            [index] => Ok(index),
            [] => Err(Error::Data(format!(
                "there is no column {}; the columns of numbers are {}",
                excerpt(choice),
                listed(&self.columns)
            ))),
            _ => Err(Error::Data(format!(
                "{} could be the columns {}; choose one by its number",
                excerpt(choice),
                self.listed(found)
            ))),
        }
    }

    /// Like [`Self::chosen`], for a column other than the frequency's.
    pub(super) fn chosen_value(&self, choice: &str) -> Result<usize> {
        let (index, values) = (self.chosen(choice)?, self.value_columns());
        ensure_data!(
            values.contains(&index),
            "column {} holds the frequencies or numbers the rows; choose among {}",
            self.columns[index],
            self.listed(values)
        );
        Ok(index)
    }

    /// A column and the next, for the two ends of a notch or a segment.
    pub(super) fn pair_from(&self, first: usize) -> Result<[usize; 2]> {
        ensure_data!(
            first + 1 < self.columns.len(),
            "column {} is the last, and a range needs the one after it too",
            self.columns[first]
        );
        Ok([first, first + 1])
    }

    /// How `FILE#COLUMN` can name a column: by its heading if that is unique, and else by its number.
    pub(super) fn choice_of(&self, index: usize) -> String {
        let column = &self.columns[index];
        let name =
            column.name.as_ref().filter(|name| self.chosen(&name.text).is_ok_and(|found| found == index));
        name.map_or_else(|| column.number.to_string(), |name| name.text.clone())
    }

    /// Refuses a column whose heading says that its numbers are not the quantity itself.
    pub(super) fn check_plain(&self, columns: &[usize]) -> Result<()> {
        for column in columns.iter().map(|&index| &self.columns[index]) {
            ensure_data!(
                !column.name.as_ref().is_some_and(|name| name.is_rescaled()) || self.is_prose(),
                "column {column} is headed as a logarithm or in units of a power of ten; save the plain values, \
                 or change the heading"
            );
        }
        Ok(())
    }

    /// Whether the names are from a line that has no sign of being a header.
    fn is_prose(&self) -> bool {
        let is_rescaled = |column: &Column| column.name.as_ref().is_some_and(|name| name.is_rescaled());
        self.columns.iter().all(|column| column.role.is_none()) && !self.columns.iter().all(is_rescaled)
    }

    /// A note on what each of the `used` columns is read as, unless they are all the columns in the usual order.
    pub(super) fn note_on(&self, used: &[(usize, &str)]) -> Option<String> {
        let is_unused = |index: &usize| {
            used.iter().all(|(own, _)| own != index) && self.columns[*index].role != Some(Role::Text)
        };
        let unused: Vec<usize> = self.data_columns().filter(is_unused).collect();
        let reordered = !used.is_sorted_by_key(|(index, _)| index);
        let first = self.data_columns().next();
        let telling = used.iter().filter(|(index, _)| reordered || Some(*index) != first || used.len() == 1);
        let read = listed(telling.map(|&(index, what)| format!("column {} as {what}", self.columns[index])));
        match unused.len() {
            0 => reordered.then(|| format!("reading {read}")),
            count => Some(format!(
                "reading {read}; {} {} not used (FILE#COLUMN chooses one)",
                self.listed(unused),
                if count == 1 { "is" } else { "are" }
            )),
        }
    }

    pub(super) fn note_on_hubble_factor(&self, index: usize) -> Option<String> {
        let column = &self.columns[index];
        let has_factor = column.name.as_ref()?.has_hubble_factor();
        has_factor.then(|| {
            format!("column {column} seems to be Ω·h², but is taken as Ω; if so, divide it by h² first")
        })
    }

    fn listed(&self, columns: Vec<usize>) -> String {
        listed(columns.into_iter().map(|index| &self.columns[index]))
    }
}
