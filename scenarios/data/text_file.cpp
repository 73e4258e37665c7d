namespace brpsim {}
