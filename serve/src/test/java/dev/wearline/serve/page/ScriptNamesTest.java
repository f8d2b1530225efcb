package dev.wearline.serve.page;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;

import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The page's scripts share one scope, where a function silently replaces another of its name. */
class ScriptNamesTest {
  @Test
  void noTwoFunctionsHaveTheSameName() {
    List<String> names =
        Pattern.compile("^(?:async )?function (\\w+)", Pattern.MULTILINE)
            .matcher(Page.dashboard())
            .results()
            .map(found -> found.group(1))
            .toList();

    assertThat(names, hasItem("attentionView"));
    assertThat(
        names.stream().filter(name -> Collections.frequency(names, name) > 1).toList(),
        is(empty()));
  }
}
