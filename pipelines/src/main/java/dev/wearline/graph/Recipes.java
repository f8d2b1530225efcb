package dev.wearline.graph;

import dev.wearline.engine.Engine;
import dev.wearline.transforms.buckets.Buckets;
import dev.wearline.transforms.order.Stage;
import dev.wearline.transforms.order.StageRecipe;
import dev.wearline.transforms.stream.Poller;
import dev.wearline.transforms.table.RowWriter;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the graph holds in place of a job's source, stages and sinks: the {@link Launch} as JSON,
 * and which part to make from it. Checkpoints hold the names and fields of these records, so they
 * stay.
 */
final class Recipes {
  private Recipes() {}

  record OfSource(String launch) implements Poller.Recipe {
    @Override
    public Poller open(int reader, byte @Nullable [] saved) {
      return Job.from(launch).openPoller(reader, saved);
    }

    @Override
    public int readers() {
      return Job.from(launch).launch.readers();
    }

    /**
     * Spark takes the first reader's end for that of all, and would drop what the others still
     * send.
     */
    @Override
    public boolean announcesTheEnd() {
      return readers() == 1 || Engine.installed().stopsWithItsSource();
    }
  }

  record OfStage(String launch, int analysis, String name) implements StageRecipe {
    @Override
    public Stage<?, ?> stage() {
      return Job.from(launch).stages(analysis).named(name);
    }

    @Override
    public Optional<byte[]> initialState(int lane, String state) {
      return Job.from(launch)
          .initialState()
          .flatMap(initial -> initial.ofLane(InitialState.keyOf(id(), name), lane, state));
    }

    @Override
    public Buckets buckets() {
      return Job.from(launch).buckets(Engine.Bucketing.EVERYTHING);
    }

    @Override
    public String slot(int lane) {
      return id() + "/" + name + "-" + lane;
    }

    private String id() {
      return Job.from(launch).launch.ids().get(analysis);
    }
  }

  /**
   * The address stands apart from the launch, since it may hold a password; see {@link
   * Job#forWorkers}.
   */
  record OfServer(String launch, int analysis, String address) implements RowWriter.Recipe {
    @Override
    public RowWriter open() {
      return Job.from(launch).serverWriter(analysis, address);
    }
  }

  record OfParts(String launch, int analysis) implements RowWriter.Recipe {
    @Override
    public RowWriter open() {
      return Job.from(launch).partWriter(analysis);
    }
  }
}
