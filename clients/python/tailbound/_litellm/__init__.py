"""The parts of the LiteLLM callback."""
