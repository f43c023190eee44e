from fso_outage.cli.app import main

main()
