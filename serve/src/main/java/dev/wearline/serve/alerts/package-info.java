/** Alerts, and which of them someone has acknowledged. */
package dev.wearline.serve.alerts;
