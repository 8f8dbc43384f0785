package io.smclab.cli;

import io.smclab.datasets.DataRequest;
import io.smclab.method.Catalog;
import io.smclab.method.Method;
import io.smclab.model.Model;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The text of docs/reference.md. */
final class ReferencePage {
  static final String COMMAND = "./smclab list reference > docs/reference.md";

  private final StringBuilder page = new StringBuilder();

  private ReferencePage() {}

  static String of(Catalog catalog) {
    ReferencePage reference = new ReferencePage();
    reference.block("# Reference");
    reference.block(
        "Every parameter and setting, from its declaration in the code. `smclab list NAME` prints the same.\n"
            + "[Study files](study-files.md) describes the keys of a study itself. To regenerate this page:\n`"
            + COMMAND
            + "`.");
    reference.block(
        "- Models: "
            + links(catalog.models().stream().map(Model::name))
            + "\n- Methods: "
            + links(catalog.methods().stream().map(Method::name))
            + "\n- [Data keys](#data-keys)");
    reference.block("## Models");
    catalog.models().forEach(reference::add);
    reference.block("## Methods");
    catalog.methods().forEach(reference::add);
    reference.block("## Data keys");
    reference.table(Declarations.settings("key under data", DataRequest.settings()));
    return reference.page.toString().stripTrailing() + "\n";
  }

  private static String links(Stream<String> names) {
    return names.map(name -> "[" + name + "](#" + name + ")").collect(Collectors.joining(", "));
  }

  private void add(Model model) {
    heading(model.name(), model.description());
    table(Declarations.parameters(model));
    table(Declarations.settings("model option", model.options()));
    block("Capabilities: " + Declarations.capabilities(model) + ".");
  }

  private void add(Method method) {
    heading(method.name(), method.description());
    table(Declarations.settings(method));
  }

  private void heading(String name, String description) {
    block("### " + name);
    block(Table.markdownText(description) + (description.endsWith(".") ? "" : "."));
  }

  private void table(Table table) {
    if (!table.rows().isEmpty()) {
      block(String.join("\n", table.lines(Table.Format.MARKDOWN)));
    }
  }

  private void block(String text) {
    page.append(text).append("\n\n");
  }
}
