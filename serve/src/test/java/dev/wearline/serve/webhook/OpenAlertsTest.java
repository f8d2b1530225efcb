package dev.wearline.serve.webhook;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;

import dev.wearline.serve.alerts.Alert;
import dev.wearline.transforms.anomaly.AnomalyTables;
import dev.wearline.transforms.kafka.StreamTables;
import dev.wearline.transforms.stats.StatsTables;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Which alerts page someone, and when they are resolved. */
class OpenAlertsTest extends WithWebhook {
  private static Row reading(String asset, Instant time) {
    return row(
        AnomalyTables.FLAGS, Map.of("ts", time, "asset", asset, "measure", "heat", "position", 1L));
  }

  private static Row progress(long lag) {
    return row(StreamTables.PROGRESS, Map.of("ts", Instant.now(), "lag", lag));
  }

  /** What Slack was told since the last call. */
  private List<String> messages() throws Exception {
    workToTheEnd();
    List<String> messages = service.taken("/text");
    service.taken.clear();
    return messages;
  }

  @Test
  void aBackfillPostsOnlyWhatIsStillOpen() throws Exception {
    run(
        "anomalies",
        alert("old", 69),
        alert("open", 70),
        alert("failed", 80),
        alert("counted", 80),
        alert("renewed", 80),
        alert("pump", 80),
        alert("sealed", 80),
        alert("pump/seal", 80),
        alert("overhauled", 80),
        alert("again", 91),
        reading("open", day(100)),
        reading("wrong clock", day(99_999)));
    run(
        "life",
        life("open", 1, 0, 100, false),
        life("failed", 1, 0, 80, true),
        life("renewed", 2, 85, 100, false),
        life("pump/bearing", 1, 0, 90, true),
        life("sealed/seal", 2, 85, 100, false),
        life("sealed/bearing", 1, 0, 100, false),
        life("overhauled/seal", 2, 85, 100, false),
        life("overhauled/bearing", 2, 85, 100, false),
        life("again", 1, 0, 90, true),
        life("again", 2, 91, 100, false));
    run("stats", row(StatsTables.FAILED_ASSETS, Map.of("ts", day(81), "asset", "counted")));
    start("pagerduty");
    workToTheEnd();
    assertThat(
        service.taken("/payload/source"),
        containsInAnyOrder("open", "sealed", "pump/seal", "again"));
    assertThat(said, hasItem(containsString("passes over 6 closed alerts")));
  }

  @Test
  void anIncidentIsResolvedWhenItsLastAlertClosesEvenAfterARestart() throws Exception {
    Row silent = Alerts.row(day(3), "quiet", 0, "silent", 1, "No reading");
    run("run", alert("a", 1), alert("a", 20), alert("b", 2), alert("c", 2), silent);
    start("slack", "--webhookOpenFor=3w");
    assertThat(messages(), hasSize(5));
    run("life", life("b", 1, 0, 9, true));
    run(
        "run",
        alert("a", 1),
        alert("a", 20),
        alert("b", 2),
        alert("c", 2),
        silent,
        reading("quiet", day(24)));
    start("slack", "--webhookOpenFor=3w");
    assertThat(
        messages(),
        containsInAnyOrder(
            is("Closed: spike alert on b\nb has failed."),
            startsWith("Closed: spike alert on c\nNo failure is known in the 21d"),
            is("Closed: silent alert on quiet\nThe asset reports again.")));
  }

  private static Row state(String asset, String state, int lastSeen) {
    Table assets =
        Table.of(
            "assets",
            Column.text("asset").key(),
            Column.text("state"),
            Column.time("since"),
            Column.time("last_seen"));
    return Row.of(assets, asset, state, day(3), day(lastSeen));
  }

  @Test
  void anOldAlertStaysOpenWhileItsMachineIsInAct() throws Exception {
    run("health", alert("slow", 1), alert("slow", 3), alert("other", 3), reading("slow", day(90)));
    run("fleet", state("slow", "ACT", 90), state("other", "WATCH", 90));
    start("slack");

    assertThat(
        messages(), contains("spike alert on slow\nMeasure heat is 95 (2020-01-04T00:00:00Z)"));
  }

  @Test
  void aFinishedRankedListClosesTheAlertsOfMachinesThatNeedNoLook() throws Exception {
    Row[] states = {
      state("well", "OK", 9),
      state("sold", "RETIRED", 9),
      state("ill", "ACT", 9),
      state("news", "OK", 4)
    };
    run("anomalies", alert("well", 5), alert("sold/seal", 5), alert("ill", 5), alert("news", 5));
    run("fleet", false, states);
    start("slack");
    assertThat(messages(), hasSize(4));

    run("fleet", states);

    assertThat(
        messages(),
        containsInAnyOrder(
            "Closed: spike alert on well\nThe ranked list has the machine as OK.",
            "Closed: spike alert on sold/seal\nThe ranked list has the machine as RETIRED."));
  }

  @Test
  void anAcknowledgementResolvesAndCanBeTakenBack() throws Exception {
    Row alert = alert("a", 1);
    run("run", alert);
    start("slack");
    assertThat(messages(), contains("spike alert on a\nMeasure heat is 95 (2020-01-02T00:00:00Z)"));
    acknowledgements.set(Alert.of(alert, false), true);
    assertThat(messages(), contains("Closed: spike alert on a\nIt was acknowledged in Wearline."));
    start("slack");
    assertThat(messages(), is(empty()));
    acknowledgements.set(Alert.of(alert, false), false);
    assertThat(messages(), contains(startsWith("spike alert on a")));
  }

  @Test
  void sincePostsClosedAlertsTooAndResolvesThem() throws Exception {
    run("run", alert("a", 1), alert("b", 5), life("b", 1, 0, 6, true));
    start("slack", "--webhookSince=2020-01-04");
    assertThat(
        messages(),
        contains(startsWith("spike alert on b"), startsWith("Closed: spike alert on b")));
  }

  @Test
  void aJobThatIsWorkingThroughHistoryPagesOnlyWithRecentAlerts() throws Exception {
    Row recent = Alerts.row(clock.instant().minusSeconds(60), "recent", 0, "spike", 7, "Hot");
    run("first", false, alert("a", 1), alert("b", 2), progress(5000));
    run("second", false, recent, progress(5000));
    start("slack");
    assertThat(messages(), contains(startsWith("spike alert on recent")));
    assertThat(said, hasItem(containsString("until it catches up")));
    run("first", false, alert("a", 1), alert("b", 2), life("a", 1, 0, 3, true), progress(3));
    assertThat(messages(), contains(startsWith("spike alert on b")));
  }

  @Test
  void anAlertThatLeavesTheResultsIsResolvedOnlyOnceTheyStayWithoutIt() throws Exception {
    run("run", alert("a", 1));
    start("slack");
    messages();
    run("run", false, progress(5000));
    messages();
    clock.skip(Duration.ofHours(1));
    assertThat(messages(), is(empty()));
    run("run");
    assertThat(messages(), is(empty()));
    clock.skip(Duration.ofMinutes(1));
    assertThat(messages(), contains(containsString("no longer in the results")));
  }

  @Test
  void resultsThatAreHalfReplacedPageNobody() throws Exception {
    Row failure = life("a", 1, 0, 3, true);
    run("anomalies", alert("a", 1));
    run("life", failure);
    start("slack");
    messages();
    Files.delete(folder.resolve("results/life/summary.json"));
    run("anomalies", alert("a", 1));
    messages();
    run("life", failure);
    messages();
    assertThat(service.all, is(empty()));
  }

  @Test
  void aLifeAlertThatARerunMovesIsNeitherPostedAgainNorReopened() throws Exception {
    Row moved = Alerts.row(day(3), "a", 3, "life", 0.31, "Old");
    run("life", Alerts.row(day(5), "a", 5, "life", 0.30, "Old"));
    start("slack");
    assertThat(messages(), contains(startsWith("life alert on a")));
    run("life", moved);
    assertThat(messages(), is(empty()));
    acknowledgements.set(Alert.of(moved, false), true);
    run("life", Alerts.row(day(4), "a", 4, "life", 0.32, "Old"));
    assertThat(messages(), contains(startsWith("Closed: life alert on a")));
  }

  @Test
  void aFolderWithoutResultsGetsAWarning() throws Exception {
    start("slack");
    assertThat(webhook.work(), contains(containsString("no results yet")));
  }

  @Test
  void aReadingWithoutATimeIsNotDated1970() throws Exception {
    run("run", Alerts.row(Instant.ofEpochSecond(412), "7", 412, "rul", 9, "9 cycles are left"));
    start("slack");
    assertThat(messages(), contains("rul alert on 7\n9 cycles are left"));
  }
}
