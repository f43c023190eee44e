"""The paper's figures. Each reads tables and computes no physics."""
