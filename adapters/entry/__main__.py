from soillab.adapters import bootstrap
from soillab.adapters.cli.main import run


def main() -> None:
    run(bootstrap)


if __name__ == "__main__":
    main()
