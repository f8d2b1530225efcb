package dev.wearline.models.life;

/** The life that an asset is expected to have left, and a 90% interval. */
public record RemainingLife(double expected, double low, double high) {}
