namespace Headroom.Cli;

/// <summary>The user interrupted a run that has nothing to show. The message says how to go on.</summary>
internal sealed class StoppedException(string message, Exception? cause = null) : Exception(message, cause);
