//! A command's options and products, for R to convert, document and test its arguments by.

use pickands_analysis::{Command, Count, OptionInfo, Product};

use super::dialect::Arguments;
use super::object::Object;

pub fn describe(command: &Command) -> Object {
    let dialect = Arguments::default();
    let option = |info: &OptionInfo| {
        let fields = [
            ("kind", Object::text(format!("{:?}", info.kind))),
            ("takes_several", Object::flag(info.count != Count::One)),
            ("help", Object::text(info.help.words(&dialect))),
            ("choices", Object::texts(info.choices.iter().map(|choice| choice.name))),
            ("default", Object::texts(&info.default)),
        ];
        (info.name, Object::record(fields))
    };
    let product = |product: &Product| (product.name, Object::text(product.help.words(&dialect)));
    Object::record([
        ("options", Object::record(command.options().iter().map(option))),
        ("products", Object::record(command.about.products.iter().map(product))),
    ])
}
