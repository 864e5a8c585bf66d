"""The read models. They are plain JSON: keys are English in any language, and decimals are text.

The API's schemas are made from them. A model may gain keys, and loses none.
"""
