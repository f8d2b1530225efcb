package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.time.Micros;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToLongBiFunction;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What a lane remembers of each asset, until the asset has been silent for too long. Silence is
 * measured in the readings' own time, so every run forgets the same assets.
 */
@Internal
public final class AssetStates<T extends AssetStates.State> {
  public static final long NEVER = Long.MAX_VALUE;

  private final long forgetAfter;
  private final Map<String, T> states = new HashMap<>();
  private long sweptAt = Reading.HISTORY_END;
  private @Nullable State latest;

  /** The part of a state that says when its asset was last heard of. */
  public abstract static class State {
    private long heardAt;

    /** Null once the asset is forgotten. */
    private @Nullable String asset;

    /** The asset whose reading came after this asset's, the last time that this one reported. */
    private @Nullable State follower;

    public long heardAt() {
      return heardAt;
    }
  }

  public AssetStates(long forgetAfter) {
    this.forgetAfter = forgetAfter;
  }

  public static long check(Duration silence) {
    if (silence.toMillis() < 1) {
      throw new IllegalArgumentException("forgetAfter must be longer than 0");
    }
    return Micros.of(silence);
  }

  /** The state of the reading's asset: a new one if it is unknown, or was silent for too long. */
  public T of(Reading reading, Function<Reading, T> start, BiConsumer<String, T> forget) {
    T state = find(reading.asset());
    if (state != null && !reading.isHistory() && reading.time() - state.heardAt() > forgetAfter) {
      letGo(reading.asset(), state, forget);
      state = null;
    }
    if (state == null) {
      state = start.apply(reading);
      keep(reading.asset(), state);
    }
    State found = state;
    found.heardAt = reading.time();
    if (latest != null && latest.follower != found) {
      latest.follower = found;
    }
    latest = found;
    return state;
  }

  /**
   * Fleets report in much the same order every time, and a right guess spares the cache misses of a
   * large map.
   */
  @SuppressWarnings("unchecked") // Only states of this map follow one another.
  private @Nullable T find(String asset) {
    State guess = latest == null ? null : latest.follower;
    return guess != null && asset.equals(guess.asset) ? (T) guess : states.get(asset);
  }

  private void keep(String asset, T state) {
    ((State) state).asset = asset;
    states.put(asset, state);
  }

  private void letGo(String asset, T state, BiConsumer<String, T> forget) {
    forget.accept(asset, state);
    ((State) state).asset = null;
    ((State) state).follower = null;
  }

  /**
   * Now and then lets go of those that their next reading would find forgotten; true if it looked.
   */
  public boolean sweep(long clock, BiConsumer<String, T> forget) {
    return sweep(clock, (asset, state) -> state.heardAt(), forget);
  }

  /** The same, with a function that says when an asset was last heard of. */
  boolean sweep(long clock, ToLongBiFunction<String, T> heardAt, BiConsumer<String, T> forget) {
    if (forgetAfter == NEVER || clock == Long.MAX_VALUE || clock < sweptAt + forgetAfter / 4) {
      return false;
    }
    sweptAt = clock;
    for (Iterator<Map.Entry<String, T>> all = states.entrySet().iterator(); all.hasNext(); ) {
      Map.Entry<String, T> asset = all.next();
      if (clock - heardAt.applyAsLong(asset.getKey(), asset.getValue()) > forgetAfter) {
        letGo(asset.getKey(), asset.getValue(), forget);
        all.remove();
      }
    }
    return true;
  }

  public Map<String, T> all() {
    return Collections.unmodifiableMap(states);
  }

  public void pack(Packer out, BiConsumer<T, Packer> packOne) {
    out.putLong(sweptAt).putLong(states.size());
    states.forEach(
        (asset, state) ->
            packOne.accept(state, out.putString(asset).putLong(((State) state).heardAt)));
  }

  public void restore(Unpacker in, Function<Unpacker, T> unpackOne) {
    sweptAt = in.getLong();
    for (int left = in.getInt(); left > 0; left--) {
      String asset = in.getString();
      long heardAt = in.getLong();
      T state = unpackOne.apply(in);
      ((State) state).heardAt = heardAt;
      keep(asset, state);
    }
  }
}
