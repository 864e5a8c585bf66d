from soillab.adapters.cli.main import main

main()
